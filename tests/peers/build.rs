//! Generates the device that both sides of each test play.

fn main() -> Result<(), canopen_codegen::Error> {
    canopen_codegen::Builder::new()
        .device("gauge.eds")
        .strict(true)
        .generate()
}
