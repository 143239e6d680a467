//! A file and its bases, each with its variant and revision picked.

use std::path::{Path, PathBuf};

use super::{
    problem::{Kind, Problem, Span, suggestion},
    syntax::{self, At, Base, File, Form, Key, Revision, Text, Variant},
};
use crate::{
    Diagnostic, Diagnostics, Error,
    input::{FileChoices, Format, ModuleList, Reading, Source, encoding},
};

/// The most YAML files that one description is made of.
const MAX_FILES: usize = 16;

/// One YAML file, which is applied on top of its base.
pub(super) struct ParsedFile {
    pub source: Source,
    pub file: File,
    variant: Option<usize>,
    /// The position of the picked revision in the file's list.
    pub revision: Option<usize>,
}

impl ParsedFile {
    pub fn variant(&self) -> Option<&(At<Text>, Variant)> {
        self.file.variants.pairs().get(self.variant?)
    }

    /// The revisions whose changes hold: from the last that has a base up to the picked one.
    pub fn revisions(&self) -> &[At<Revision>] {
        let all = self.file.revisions.items();
        let so_far = self
            .revision
            .and_then(|last| all.get(..=last))
            .unwrap_or_default();
        let first = so_far
            .iter()
            .rposition(|revision| revision.base.get().is_some());
        so_far.get(first.unwrap_or(0)..).unwrap_or_default()
    }

    fn base(&self) -> Option<&At<Base>> {
        let own = self
            .revisions()
            .first()
            .and_then(|revision| revision.base.get());
        own.or(self.file.base.get())
    }
}

/// A variant or revision that was asked for, by the caller or else by a line.
struct Wish {
    name: String,
    asked: Option<(Source, Span)>,
}

impl Wish {
    fn from_caller(name: Option<&str>) -> Option<Self> {
        let name = name?.to_owned();
        Some(Self { name, asked: None })
    }

    /// Puts what `key` asks of a base in the place of a wish that no file has met so far.
    fn pin(
        wish: &mut Option<Self>,
        key: &Key<Text>,
        kind: &str,
        source: &Source,
    ) -> Result<(), Error> {
        let Some(name) = key.get() else { return Ok(()) };
        let pinned = Self {
            name: name.owned(),
            asked: Some((source.clone(), name.span)),
        };
        match wish.replace(pinned) {
            Some(other) if other.name != name.0 => Err(other.unmet(kind, &[&name.0], source)),
            _ => Ok(()),
        }
    }

    fn pick(self, kind: &str, offered: &[&str], source: &Source) -> Result<usize, Error> {
        let found = offered.iter().position(|name| *name == self.name);
        found.ok_or_else(|| self.unmet(kind, offered, source))
    }

    fn unmet(&self, kind: &str, offered: &[&str], source: &Source) -> Error {
        let help = suggestion(&self.name, offered.iter().copied()).unwrap_or(match offered {
            [] => format!("the description has no {kind}s"),
            _ => format!("the {kind}s are: {}", offered.join(", ")),
        });
        let message = format!("there is no {kind} `{}`", self.name);
        match &self.asked {
            Some((source, span)) => fail(
                source,
                Problem::new(Kind::Choice, *span, message).help(help),
            ),
            None => {
                let found = Diagnostic::error("no-such-choice", message).with_help(help);
                found.in_file(source.path()).into()
            }
        }
    }
}

/// The file that was asked for, then its base, and so on.
pub(crate) struct Chain {
    pub(super) top: Source,
    pub(super) files: Vec<ParsedFile>,
    vendor_file: Option<Source>,
    variant: Option<Wish>,
    revision: Option<Wish>,
}

impl Chain {
    /// Parses `top` and its YAML bases, with the variant and revision that the caller asks for.
    pub fn open(
        top: &Source,
        variant: Option<&str>,
        revision: Option<&str>,
        reading: &mut Reading,
    ) -> Result<Self, Error> {
        let mut chain = Self {
            top: top.clone(),
            files: Vec::new(),
            vendor_file: None,
            variant: Wish::from_caller(variant),
            revision: Wish::from_caller(revision),
        };
        let mut source = top.clone();
        loop {
            let parsed = chain.parse(source, reading)?;
            let base = parsed
                .base()
                .map(|base| chain.follow(&parsed, base, reading));
            chain.files.push(parsed);
            match base.transpose()? {
                Some(base) if Format::of(&base) == Format::Yaml => source = base,
                vendor_file => {
                    return Ok(Self {
                        vendor_file,
                        ..chain
                    });
                }
            }
        }
    }

    /// The EDS, DCF, XDD or XDC at the far end, if there is one.
    pub fn vendor_file(&self) -> Option<&Source> {
        self.vendor_file.as_ref()
    }

    /// Adds to the caller's `choices` what the files state of the vendor's. The nearest holds.
    pub fn file_choices(&self, mut choices: FileChoices) -> Result<FileChoices, Error> {
        for parsed in &self.files {
            let Some(Form::Long(base)) = parsed.base().map(|base| &base.value) else {
                continue;
            };
            let source = &parsed.source;
            if let Some(name) = base.encoding.get() {
                let stated = encoding::named(&name.0);
                let stated = stated.map_err(|found| source.place(name.span.bytes(), found))?;
                choices.encoding.get_or_insert(stated);
            }
            if let Some(span) = base.modules.span() {
                let names = base.modules.items().iter();
                choices.modules.get_or_insert_with(|| ModuleList {
                    source: source.clone(),
                    span: span.bytes(),
                    names: names.map(|it| (it.owned(), it.span.bytes())).collect(),
                });
            }
        }
        Ok(choices)
    }

    /// Fails if a variant or revision was asked for that no file offers.
    pub(super) fn check_choices(&self) -> Result<(), Error> {
        for (kind, wish) in [("variant", &self.variant), ("revision", &self.revision)] {
            if let Some(wish) = wish {
                return Err(wish.unmet(kind, &[], &self.top));
            }
        }
        Ok(())
    }

    pub(super) fn source(&self, span: Span) -> Option<&Source> {
        self.files
            .get(span.file as usize)
            .map(|parsed| &parsed.source)
    }

    fn parse(&mut self, source: Source, reading: &mut Reading) -> Result<ParsedFile, Error> {
        let (file, doubts): (File, _) =
            syntax::parse_with_warnings(source.text(), self.files.len() as u32).map_err(
                |problems| {
                    let mut found = Diagnostics::default();
                    found.extend(
                        problems
                            .into_iter()
                            .map(|problem| problem.into_diagnostic(&source)),
                    );
                    Error::from(found)
                },
            )?;
        let doubts = doubts.into_iter().map(|it| it.into_diagnostic(&source));
        reading.diagnostics.extend(doubts);
        if let Some(bytes) = source.first_guess() {
            let message = "the file is not UTF-8 or UTF-16, and is read as Windows-1252";
            let problem = Problem::new(Kind::Encoding, Span::new(0, 0, bytes), message);
            reading
                .diagnostics
                .push(problem.help("save it as UTF-8").into_diagnostic(&source));
        }
        let variants: Vec<_> = file
            .variants
            .pairs()
            .iter()
            .map(|(name, _)| name.0.as_str())
            .collect();
        let revisions: Vec<_> = file
            .revisions
            .items()
            .iter()
            .map(|r| r.name.0.as_str())
            .collect();
        for (offer, names, wish) in [
            (&mut reading.variants, &variants, &self.variant),
            (&mut reading.revisions, &revisions, &self.revision),
        ] {
            // What a file has picked from its base is not the caller's to choose.
            let pinned = wish.as_ref().is_some_and(|wish| wish.asked.is_some());
            if offer.is_empty() && !pinned {
                offer.extend(names.iter().map(|name| name.to_string()));
            }
        }

        let variant = match file.variants.span().filter(|_| !variants.is_empty()) {
            None => None,
            Some(span) => {
                let wish = self.variant.take().ok_or_else(|| {
                    let message = format!("pick one of the variants: {}", variants.join(", "));
                    let help =
                        "name it in build.rs, with `--variant`, or in `base: {file, variant}`";
                    fail(
                        &source,
                        Problem::new(Kind::VariantNeeded, span, message).help(help),
                    )
                })?;
                Some(wish.pick("variant", &variants, &source)?)
            }
        };
        let revision = match self.revision.take_if(|_| !revisions.is_empty()) {
            Some(wish) => Some(wish.pick("revision", &revisions, &source)?),
            None => revisions.len().checked_sub(1),
        };
        Ok(ParsedFile {
            source,
            file,
            variant,
            revision,
        })
    }

    fn follow(
        &mut self,
        parsed: &ParsedFile,
        base: &At<Base>,
        reading: &mut Reading,
    ) -> Result<Source, Error> {
        let source = &parsed.source;
        let name = match &base.value {
            Form::Short(name) => name,
            Form::Long(choice) => {
                Wish::pin(&mut self.variant, &choice.variant, "variant", source)?;
                Wish::pin(&mut self.revision, &choice.revision, "revision", source)?;
                &choice.file
            }
        };
        // A path typed on Windows must work for everyone who builds the crate.
        let folder = source.path().parent().unwrap_or(Path::new(""));
        let path = folder.join(name.0.replace('\\', "/"));

        let paths = self
            .files
            .iter()
            .chain([parsed])
            .map(|parsed| parsed.source.path());
        let target = real_path(&path);
        let cycle: Vec<_> = paths.skip_while(|seen| real_path(seen) != target).collect();
        if !cycle.is_empty() {
            let names = cycle
                .into_iter()
                .chain([&*path])
                .map(|path| path.display().to_string());
            let message = format!(
                "the bases form a cycle: {}",
                names.collect::<Vec<_>>().join(" -> ")
            );
            return Err(fail(
                source,
                Problem::new(Kind::BaseCycle, base.span, message),
            ));
        }
        if self.files.len() + 1 >= MAX_FILES {
            let message = format!("a description is made of at most {MAX_FILES} files");
            return Err(fail(source, Problem::new(Kind::Limit, base.span, message)));
        }
        reading.open(&path).map_err(|error| {
            let Some(cause) = error
                .diagnostics()
                .iter()
                .find(|found| found.code() == "io")
            else {
                return error;
            };
            let help = similar_file(&path).unwrap_or("`base` is relative to this file".into());
            let found = Diagnostic::error("io", cause.message()).with_help(help);
            source.place(base.span.bytes(), found).into()
        })
    }
}

fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn similar_file(path: &Path) -> Option<String> {
    let folder = Path::new(".").join(path.parent()?).read_dir().ok()?;
    let mut names: Vec<_> = folder
        .filter_map(|file| file.ok()?.file_name().into_string().ok())
        .collect();
    names.sort();
    let wanted = path.file_name()?.to_str()?;
    suggestion(
        wanted,
        names
            .iter()
            .map(String::as_str)
            .filter(|name| *name != wanted),
    )
}

fn fail(source: &Source, problem: Problem) -> Error {
    problem.into_diagnostic(source).into()
}
