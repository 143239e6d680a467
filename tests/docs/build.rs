//! Generates the module that the README's program includes.

fn main() -> Result<(), canopen_codegen::Error> {
    canopen_codegen::Builder::new()
        .device("../../examples/quickstart/servo.eds")
        .generate()
}
