//! Generates the device that both sides of each test play, and a machine of peers.

use canopen_codegen::Builder;

fn main() -> Result<(), canopen_codegen::Error> {
    Builder::new().machine("mixed.yaml").generate()?;
    Builder::new().device("gauge.eds").strict(true).generate()
}
