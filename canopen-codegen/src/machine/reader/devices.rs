//! The descriptions that a machine file names, each loaded once.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::findings::{Findings, UNREADABLE};
use super::syntax;
use crate::machine::stated::{Device, Placed};
use crate::names::module_name;
use crate::yaml::syntax::{At, Form, Key, Text};
use crate::yaml::{Problem, Span, suggestion};
use crate::{Error, Loaded, Loader};

/// A description that is known by a name.
#[derive(Clone, Debug)]
pub struct Bundled {
    pub name: String,
    pub file_name: String,
    pub text: String,
    pub variant: Option<String>,
}

/// A bundled name or a full path, and the choices about it.
type Request = (PathBuf, Loader);

/// The files beside a machine file, and the bundled drives.
pub(super) struct Library<'a> {
    folder: &'a Path,
    bundled: &'a [Bundled],
    /// `None` for one that cannot be loaded.
    loaded: Vec<(Request, Option<Arc<Device>>)>,
    pub files: Vec<PathBuf>,
}

impl<'a> Library<'a> {
    pub fn new(machine_file: &'a Path, bundled: &'a [Bundled], files: Vec<PathBuf>) -> Self {
        let folder = machine_file.parent().unwrap_or(Path::new(""));
        Self {
            folder,
            bundled,
            loaded: Vec::new(),
            files,
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name.replace('\\', "/"))
    }

    pub fn device(
        &mut self,
        stated: &At<Form<Text, syntax::Device>>,
        findings: &mut Findings,
    ) -> Option<Placed<Arc<Device>>> {
        let (name, span, mut loader) = match &stated.value {
            Form::Short(name) => (name.0.as_str(), stated.span, Loader::new()),
            Form::Long(choice) => {
                let file = findings.needed(&choice.file, "file", stated.span)?;
                let text = |key: &Key<Text>| key.value().map(Text::owned);
                let loader = Loader {
                    variant: text(&choice.variant),
                    revision: text(&choice.revision),
                    encoding: text(&choice.encoding),
                    strict: false,
                };
                (file.0.as_str(), file.span, loader)
            }
        };
        // A bundled name is never taken for a file, so it means the same in every folder.
        let bundled = self.bundled.iter().find(|drive| drive.name == name);
        let path = self.path(name);
        let place = match bundled {
            Some(drive) => {
                loader.variant = loader.variant.or(drive.variant.clone());
                name.into()
            }
            None if !name.contains(['.', '/', '\\']) && !path.is_file() => {
                findings.add(self.unknown_name(name, span));
                return None;
            }
            None => path.canonicalize().unwrap_or(path.clone()),
        };
        let key = (place, loader);
        if let Some((_, known)) = self.loaded.iter().find(|(other, _)| *other == key) {
            return known.clone().map(|value| Placed { value, span });
        }
        let (loaded, stem) = match bundled {
            Some(drive) => (key.1.load_text(&drive.file_name, &drive.text), name.into()),
            None => (
                key.1.load(&path),
                path.file_stem().unwrap_or_default().to_string_lossy(),
            ),
        };
        let device = self.accept(loaded, name, span, findings).map(|loaded| {
            findings.elsewhere.extend(loaded.warnings.iter().cloned());
            Arc::new(Device {
                module: self.module(&stem, &key.1),
                description: Arc::new(loaded.description),
            })
        });
        self.loaded.push((key, device.clone()));
        device.map(|value| Placed { value, span })
    }

    /// Notes the files of what was loaded for the line at `span`, or why nothing was.
    pub fn accept(
        &mut self,
        loaded: Result<Loaded, Error>,
        name: &str,
        span: Span,
        findings: &mut Findings,
    ) -> Option<Loaded> {
        let error = match loaded {
            Ok(loaded) => {
                for file in &loaded.files {
                    if !self.files.contains(file) {
                        self.files.push(file.clone());
                    }
                }
                return Some(loaded);
            }
            Err(error) => error,
        };
        let mut problem = Problem::new(UNREADABLE, span, format!("`{name}` cannot be loaded"));
        match error.diagnostics().iter().as_slice() {
            [only] if only.code() == "io" && only.line().is_none() => {
                problem = Problem::new(UNREADABLE, span, only.message())
                    .help("a path starts at the folder of the machine file");
            }
            [only] if only.code() == "variant-needed" => {
                problem = Problem::new(UNREADABLE, span, only.message())
                    .help(format!("write `device: {{file: {name}, variant: NAME}}`"));
            }
            [only] if only.line().is_none() => {
                problem = Problem::new(UNREADABLE, span, format!("`{name}`: {}", only.message()))
                    .maybe_help(only.help().map(Into::into));
            }
            all => findings.elsewhere.extend(all.iter().cloned()),
        }
        findings.add(problem);
        None
    }

    fn unknown_name(&self, name: &str, span: Span) -> Problem {
        let names: Vec<_> = self
            .bundled
            .iter()
            .map(|drive| drive.name.as_str())
            .collect();
        if names.is_empty() {
            let message = format!("`{name}` is no file, and no bundled drives were given");
            return Problem::new(UNREADABLE, span, message).help(
                "add canopen-devices to [build-dependencies], and write \
                 `MachineFile::new(path).bundled(canopen_devices::DESCRIPTIONS)`",
            );
        }
        let all = || format!("the bundled names are {}", names.join(", "));
        Problem::new(
            UNREADABLE,
            span,
            format!("`{name}` is neither a file nor a bundled name"),
        )
        .help(suggestion(name, names.iter().copied()).unwrap_or_else(all))
    }

    /// The name that a `Builder` gives the file's module, or a longer one if that is taken.
    fn module(&self, stem: &str, choices: &Loader) -> String {
        let is_free = |name: &String| {
            let mut devices = self.loaded.iter().filter_map(|(_, device)| device.as_ref());
            devices.all(|device| device.module != *name)
        };
        let [variant, revision] =
            [&choices.variant, &choices.revision].map(|it| it.as_deref().unwrap_or(""));
        let short = module_name(stem);
        let numbered = (2..).map(|number| format!("{}_{number}", short.trim_end_matches('_')));
        let plain = [
            short.clone(),
            module_name(&format!("{stem} {variant} {revision}")),
        ];
        plain
            .into_iter()
            .chain(numbered)
            .find(is_free)
            .unwrap_or_default()
    }
}
