//! Generating modules from a build script.

use std::path::{Path, PathBuf};
use std::{env, fs};

#[cfg(feature = "machine")]
use crate::machine::MachineFile;
use crate::{Diagnostic, Diagnostics, Error, Loader, names, printable, rust};

/// Generates a Rust module for each device description. Made for `build.rs`.
///
/// ```no_run
/// use canopen_codegen::{Builder, DeviceFile};
///
/// fn main() -> Result<(), canopen_codegen::Error> {
///     Builder::new()
///         .device("devices/epos4.eds") // writes $OUT_DIR/epos4.rs
///         .device(DeviceFile::new("devices/pump.yaml").revision("1.0").module("old_pump"))
///         .generate()
/// }
/// ```
///
/// The crate then says `canopen_runtime::include_device!(epos4);`.
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is generated until `generate` is called"]
pub struct Builder {
    devices: Vec<DeviceFile>,
    #[cfg(feature = "machine")]
    machines: Vec<MachineFile>,
    out_dir: Option<PathBuf>,
    strict: bool,
}

/// A description file with choices about it. Any path converts to one.
#[derive(Clone, Debug)]
#[must_use]
pub struct DeviceFile {
    path: PathBuf,
    module: Option<String>,
    loader: Loader,
}

impl DeviceFile {
    /// An EDS, DCF, XDD, XDC or YAML file. In `build.rs` a relative path starts at the crate's root.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self {
            path: path.as_ref().to_owned(),
            module: None,
            loader: Loader::new(),
        }
    }

    /// Names the module. By default it is [made from the file's name](names::module_name).
    pub fn module(mut self, name: impl Into<String>) -> Self {
        self.module = Some(name.into());
        self
    }

    /// Picks a variant of a YAML file that has several.
    pub fn variant(mut self, name: impl Into<String>) -> Self {
        self.loader = self.loader.variant(name);
        self
    }

    /// Picks a firmware revision of a YAML file that has several. The default is the newest.
    pub fn revision(mut self, name: impl Into<String>) -> Self {
        self.loader = self.loader.revision(name);
        self
    }

    /// States the [encoding](Loader::encoding) of a vendor's file that is not Unicode.
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.loader = self.loader.encoding(name);
        self
    }

    fn module_name(&self) -> Result<String, Error> {
        match &self.module {
            None => {
                let stem = self.path.file_stem().unwrap_or_default();
                Ok(names::module_name(&stem.to_string_lossy()))
            }
            Some(name) if names::is_module_name(name) => Ok(name.clone()),
            Some(name) => {
                let message = format!("`{name}` cannot be the name of a Rust module");
                let help = format!("try `{}`", names::module_name(name));
                Err(self.error("bad-module-name", &message, &help))
            }
        }
    }

    fn error(&self, code: &'static str, message: &str, help: &str) -> Error {
        let found = Diagnostic::error(code, message).with_help(help);
        found.in_file(&self.path).into()
    }
}

impl<P: AsRef<Path>> From<P> for DeviceFile {
    fn from(path: P) -> Self {
        Self::new(path)
    }
}

impl Builder {
    /// A builder with no devices yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a device: a path, or a [`DeviceFile`] to pick its module name, variant or revision.
    pub fn device(mut self, file: impl Into<DeviceFile>) -> Self {
        self.devices.push(file.into());
        self
    }

    /// Adds a machine: a path, or a [`MachineFile`] to name bundled drives. Its module has the name
    /// that the file gives it, and its devices are in there.
    #[cfg(feature = "machine")]
    pub fn machine(mut self, file: impl Into<MachineFile>) -> Self {
        self.machines.push(file.into());
        self
    }

    /// Whether a warning about a description fails the build.
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Writes to this folder instead of `$OUT_DIR`.
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Writes `MODULE.rs` for each device and machine, unless it is already up to date. If one
    /// file cannot be loaded, nothing is written.
    ///
    /// Under Cargo it prints the warnings, and asks to be run again when a file that was read
    /// changes. Elsewhere the warnings go to standard error.
    pub fn generate(self) -> Result<(), Error> {
        let cargo_out_dir = env::var_os("OUT_DIR").map(PathBuf::from);
        let under_cargo = cargo_out_dir.is_some();
        // A chosen folder may be committed, and compared with what `canopenctl generate` writes.
        let layout = match self.out_dir {
            Some(_) => rust::Layout::Formatted,
            None => rust::Layout::Plain,
        };
        let out_dir = self.out_dir.or(cargo_out_dir).ok_or_else(|| {
            Diagnostic::error("no-out-dir", "OUT_DIR is not set")
                .with_help("call this from build.rs, or choose a folder with `Builder::out_dir`")
        })?;

        let mut modules: Vec<(String, &Path, String)> = Vec::new();
        for device in &self.devices {
            let name = device.module_name()?;
            let help = "name one of them: `.device(DeviceFile::new(path).module(\"name\"))`";
            refuse_twin(&modules, &name, &device.path, help)?;
            let loaded = device
                .loader
                .clone()
                .strict(self.strict)
                .load(&device.path)?;
            report(&loaded.files, &loaded.warnings, under_cargo);
            let code = rust::laid_out(&loaded.description, layout);
            modules.push((name, &device.path, code));
        }

        #[cfg(feature = "machine")]
        for file in &self.machines {
            let machine = match self.strict {
                true => file.clone().strict(true).load()?,
                false => file.load()?,
            };
            let name = machine.name().to_owned();
            let help = "give the machine another name, or the device with `DeviceFile::module`";
            refuse_twin(&modules, &name, file.path(), help)?;
            report(machine.files(), machine.warnings(), under_cargo);
            modules.push((name, file.path(), machine.laid_out(layout)));
        }

        fs::create_dir_all(&out_dir).map_err(|cause| Error::io("create", &out_dir, &cause))?;
        for (name, _, code) in modules {
            write_if_changed(&out_dir.join(format!("{name}.rs")), &code)?;
        }
        Ok(())
    }
}

fn refuse_twin(
    modules: &[(String, &Path, String)],
    name: &str,
    path: &Path,
    help: &str,
) -> Result<(), Error> {
    let Some((_, other, _)) = modules.iter().find(|(taken, ..)| taken == name) else {
        return Ok(());
    };
    let message = format!(
        "the module `{name}` is already made from {}",
        other.display()
    );
    let found = Diagnostic::error("duplicate-module", message).with_help(help);
    Err(found.in_file(path).into())
}

fn report(files: &[PathBuf], warnings: &Diagnostics, under_cargo: bool) {
    for file in files.iter().filter(|_| under_cargo) {
        let file = file.to_string_lossy();
        println!("cargo:rerun-if-changed={}", printable(&file));
    }
    for warning in warnings.summary() {
        match under_cargo {
            true => println!("cargo:warning={}", warning.one_line()),
            false => eprintln!("{warning}"),
        }
    }
}

/// An untouched file keeps its time stamp, so nothing that includes it is compiled again.
fn write_if_changed(path: &Path, code: &str) -> Result<(), Error> {
    if fs::read(path).is_ok_and(|present| present == code.as_bytes()) {
        return Ok(());
    }
    // `out_dir` may hold committed code, which a failed write must leave whole.
    let draft = path.with_extension(format!("{}.tmp", std::process::id()));
    let written = fs::write(&draft, code).and_then(|()| fs::rename(&draft, path));
    written.map_err(|cause| {
        // The first failure is the one to report.
        let _ = fs::remove_file(&draft);
        Error::io("write", path, &cause)
    })
}
