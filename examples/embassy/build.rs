//! Links with the script of `cortex-m-rt`. `embassy-stm32` supplies the chip's memory map.

fn main() {
    println!("cargo::rustc-link-arg=--nmagic");
    println!("cargo::rustc-link-arg=-Tlink.x");
}
