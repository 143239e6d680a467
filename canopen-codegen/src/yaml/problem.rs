//! What is wrong with a YAML file, and where.

use std::ops::Range;

use crate::{Diagnostic, input::Source};

/// After this many findings the rest of a file is not looked at.
pub(crate) const MAX_PROBLEMS: usize = 200;

/// A place in one of the YAML files of a description.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    /// 0 for the file that was asked for, 1 for its base, and so on.
    pub file: u32,
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: u32, line: usize, bytes: Range<usize>) -> Self {
        let narrow = |number| u32::try_from(number).unwrap_or(u32::MAX);
        Self {
            file,
            line: narrow(line),
            start: narrow(bytes.start),
            end: narrow(bytes.end),
        }
    }

    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

macro_rules! kinds {
    ($($kind:ident = $code:literal,)*) => {
        /// The kinds of finding. docs/yaml-format.md lists their codes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Kind {
            $($kind,)*
            /// An error that only a machine file can have, with its code.
            #[cfg(feature = "machine")]
            Error(&'static str),
            /// The same for a warning.
            #[cfg(feature = "machine")]
            Warning(&'static str),
        }

        impl Kind {
            fn code(self) -> &'static str {
                match self {
                    $(Self::$kind => $code,)*
                    #[cfg(feature = "machine")]
                    Self::Error(code) | Self::Warning(code) => code,
                }
            }
        }
    };
}

kinds! {
    Syntax = "yaml-syntax",
    Encoding = "odd-encoding",
    Version = "unsupported-version",
    Limit = "expansion-limit",
    UnknownKey = "unknown-key",
    MissingKey = "missing-key",
    MisplacedKey = "misplaced-key",
    Repeated = "repeated-key",
    Value = "invalid-value",
    Exists = "already-exists",
    NoMatch = "no-such-entry",
    NotStandard = "not-standard",
    UnknownType = "no-such-type",
    NameClash = "name-clash",
    OverlappingBits = "overlapping-bits",
    OutOfLimits = "out-of-limits",
    Access = "wrong-access",
    Pdo = "invalid-pdo",
    BaseCycle = "base-cycle",
    VariantNeeded = "variant-needed",
    Choice = "no-such-choice",
    RevisionOrder = "revision-order",
    Outdated = "outdated-correction",
    Needless = "needless-correction",
    LeftOut = "left-out",
    PdoAccess = "pdo-against-access",
    DoubtfulNumber = "unmarked-hex",
    DoubtfulText = "doubtful-text",
}

/// One finding.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Problem {
    pub kind: Kind,
    pub span: Span,
    message: String,
    help: Option<String>,
}

impl Problem {
    pub fn new(kind: Kind, span: Span, message: impl Into<String>) -> Self {
        Self {
            kind,
            span,
            message: message.into(),
            help: None,
        }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.maybe_help(Some(help.into()))
    }

    pub fn maybe_help(self, help: Option<String>) -> Self {
        Self { help, ..self }
    }

    pub fn is_error(&self) -> bool {
        #[cfg(feature = "machine")]
        if let Kind::Warning(_) = self.kind {
            return false;
        }
        !matches!(
            self.kind,
            Kind::Encoding
                | Kind::RevisionOrder
                | Kind::Needless
                | Kind::LeftOut
                | Kind::PdoAccess
                | Kind::DoubtfulNumber
                | Kind::DoubtfulText
        )
    }

    pub fn into_diagnostic(self, source: &Source) -> Diagnostic {
        let mut found = Diagnostic::warning(self.kind.code(), &self.message);
        if self.is_error() {
            found = found.into_error();
        }
        if let Some(help) = self.help {
            found = found.with_help(help);
        }
        source.place(self.span.bytes(), found)
    }
}

/// Words that other formats use for one of ours.
const SYNONYMS: &[(&str, &str)] = &[
    ("low", "min"),
    ("lowlimit", "min"),
    ("minimum", "min"),
    ("high", "max"),
    ("highlimit", "max"),
    ("maximum", "max"),
    ("datatype", "type"),
    ("accesstype", "access"),
    ("defaultvalue", "default"),
    ("pdomapping", "pdo"),
    ("mappable", "pdo"),
    ("enum", "values"),
    ("flags", "bits"),
    ("factor", "scale"),
];

/// "did you mean ...?" for the candidate that `word` is a slip of, if there is one.
pub(crate) fn suggestion<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let plain = |text: &str| {
        let text = text.to_lowercase().replace(['_', '-', ' ', '^'], "");
        text.replace(['µ', 'μ'], "u").replace('²', "2")
    };
    let mut word = plain(word.get(..80).unwrap_or(word));
    for (long, short) in [
        ("unsigned", "u"),
        ("uint", "u"),
        ("integer", "i"),
        ("int", "i"),
        ("real", "f"),
    ] {
        if let Some(bits) = word
            .strip_prefix(long)
            .filter(|bits| bits.parse::<u8>().is_ok())
        {
            word = format!("{short}{bits}");
        }
    }
    let synonym = SYNONYMS.iter().find(|(other, _)| *other == word);
    let distance = |candidate: &str| match synonym {
        Some((_, ours)) if *ours == candidate => 0,
        _ => strsim::osa_distance(&word, &plain(candidate.get(..80).unwrap_or(candidate))),
    };
    let mut near: Vec<_> = candidates.map(|own| (distance(own), own)).collect();
    near.retain(|(distance, _)| *distance <= (word.chars().count() / 3).max(1));
    near.sort_unstable();
    match near[..] {
        // Between `nm`, `um` and `mm`, a guess does more harm than no help.
        [(first, _), (second, _), ..] if first == second => None,
        [(_, nearest), ..] => Some(format!("did you mean `{nearest}`?")),
        [] => None,
    }
}
