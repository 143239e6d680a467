//! Turns `servo.eds` into the module `servo`.

fn main() -> Result<(), canopen_codegen::Error> {
    canopen_codegen::Builder::new()
        .device("servo.eds")
        .generate()
}
