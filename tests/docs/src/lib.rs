//! Compiles and runs the Rust snippets of the README and the manual, and follows their links.

#[cfg(test)]
mod links;
#[cfg(test)]
mod messages;
#[cfg(test)]
mod readme;
#[cfg(test)]
mod tutorial;

#[cfg(doctest)]
macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../../../", $path))]
        mod $name {}
    )*};
}

#[cfg(doctest)]
pages! {
    readme: "README.md",
    adding_a_drive: "docs/adding-a-drive.md",
    simulator: "docs/simulator.md",
    generated_code: "docs/generated-code.md",
    machine_file: "docs/machine-file.md",
    machines: "docs/machines.md",
    motion: "docs/motion.md",
    endless_axes: "docs/endless-axes.md",
    inverters: "docs/inverters.md",
    signals: "docs/signals.md",
    paths: "docs/paths.md",
    machine_axes: "docs/machine-axes.md",
    runtime: "docs/runtime.md",
    platforms: "docs/platforms.md",
    eds: "docs/eds.md",
    pdo: "docs/pdo.md",
    yaml_format: "docs/yaml-format.md",
    firmware_upgrade: "docs/firmware-upgrade.md",
    codegen_crate: "canopen-codegen/README.md",
    commission_crate: "canopen-commission/README.md",
    derive_crate: "canopen-derive/README.md",
    devices_crate: "devices/README.md",
    runtime_crate: "canopen-runtime/README.md",
    sim_crate: "canopen-sim/README.md",
}
