//! Generates the module `pump` from vendor/pump.eds and its corrections.

fn main() -> Result<(), canopen_codegen::Error> {
    canopen_codegen::Builder::new()
        .device("pump.yaml")
        // A fault that no correction answers fails the build, and so does a needless correction.
        .strict(true)
        .generate()
}
