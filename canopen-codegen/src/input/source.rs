//! A file's text, however it was saved, and places in it.

use std::{
    borrow::Cow,
    cell::OnceCell,
    fs::File,
    io::Read,
    ops::Range,
    path::{Path, PathBuf},
    rc::Rc,
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Diagnostic, Error, diagnostic::Excerpt};

/// The size of the largest file that is read: 32 MiB.
pub const MAX_FILE_SIZE: usize = 32 << 20;

const DOWNLOAD: &str = "download the file itself, not the page that shows it";

/// How files start that get saved under a description's name, what they are, and the remedy.
const OTHER_KINDS: [(&str, &str, &str); 5] = [
    ("<!doctype html", "a web page", DOWNLOAD),
    ("<html", "a web page", DOWNLOAD),
    ("%PDF-", "a PDF document", "get the vendor's EDS or XDD"),
    ("{\\rtf", "rich text", "save it as plain text"),
    (
        "version https://git-lfs",
        "a Git LFS pointer",
        "fetch the file with `git lfs pull`",
    ),
];

/// Decoded text with `\n` line ends and no byte-order mark. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Source(Rc<Text>);

#[derive(Debug)]
struct Text {
    path: PathBuf,
    text: String,
    /// Whether some of it was taken for Windows-1252 for want of anything better.
    guessed: bool,
    line_starts: OnceCell<Vec<u32>>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::io("read", path, &cause))?;
        Self::decode(path, &bytes)
    }

    pub fn decode(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let refuse = |code, why: &str, help: &str| {
            let found = Diagnostic::error(code, why).with_help(help);
            Err(found.in_file(path).into())
        };
        if bytes.len() > MAX_FILE_SIZE {
            let why = format!(
                "the file is too large: the limit is {} MiB",
                MAX_FILE_SIZE >> 20
            );
            return refuse("file-too-large", &why, "real descriptions are far smaller");
        }
        let (text, guessed) = to_unicode(bytes);
        // DOS editors end a file with Ctrl-Z, and a file read from flash ends in padding.
        let text = text.trim_end_matches(['\0', '\x1A']);
        if is_binary(text) || (text.is_empty() && bytes.len() > 4) {
            let help = if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1F\x8B") {
                "this is a compressed archive: unpack it first"
            } else {
                "a description is text in UTF-8, UTF-16 or Windows-1252"
            };
            return refuse("binary-file", "the file is binary, not text", help);
        }
        let text = unify_line_ends(text);
        if text.trim().is_empty() {
            let help = "check that it was downloaded or saved in full";
            return refuse("empty-file", "the file is empty", help);
        }
        if let Some((_, what, help)) = OTHER_KINDS.iter().find(|(start, ..)| {
            let found = text.trim_start().get(..start.len());
            found.is_some_and(|found| found.eq_ignore_ascii_case(start))
        }) {
            let why = format!("this is {what}, not a description");
            return refuse("not-canopen", &why, help);
        }
        Ok(Self(Rc::new(Text {
            path: path.to_owned(),
            text,
            guessed,
            line_starts: OnceCell::new(),
        })))
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The first letter outside ASCII, if the file's code page is a guess.
    #[cfg(feature = "yaml")]
    pub fn first_guess(&self) -> Option<Range<usize>> {
        let mut letters = self.text().char_indices();
        let (at, letter) = letters.find(|(_, c)| self.0.guessed && !c.is_ascii())?;
        Some(at..at + letter.len_utf8())
    }

    /// The first place that was taken for Windows-1252 and does not look it: no Western
    /// language has four letters in a row outside ASCII.
    pub fn garbled(&self) -> Option<Range<usize>> {
        let text = Some(self.text()).filter(|_| self.0.guessed)?;
        let mut runs = text.split(|c: char| c.is_ascii());
        let run = runs.find(|run| run.chars().count() >= 4)?;
        text.find(run).map(|at| at..at + run.len())
    }

    fn line_starts(&self) -> &[u32] {
        self.0.line_starts.get_or_init(|| {
            let after_breaks = self.text().match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    /// The lines that start in `range`, each with its place and its line end.
    pub fn lines(&self, range: Range<usize>) -> impl Iterator<Item = (usize, &str)> {
        let (text, starts) = (self.text(), self.line_starts());
        let first = starts.partition_point(|&start| (start as usize) < range.start);
        (first..).map_while(move |line| {
            let start = Some(*starts.get(line)? as usize).filter(|&at| at < range.end)?;
            let end = starts.get(line + 1).map_or(text.len(), |&at| at as usize);
            Some((start, text.get(start..end)?))
        })
    }

    /// Places `diagnostic` at these bytes of the text. Only the first line is shown.
    pub fn place(&self, span: Range<usize>, diagnostic: Diagnostic) -> Diagnostic {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start as usize <= span.start);
        let start = starts.get(line - 1).map_or(0, |&start| start as usize);
        let end = starts
            .get(line)
            .map_or(self.text().len(), |&next| next as usize - 1);
        let text = self.text().get(start..end).unwrap_or_default();
        let marked = span.start - start..span.end.saturating_sub(start);
        diagnostic
            .in_file(self.path())
            .with_excerpt(Excerpt::new(line, text, marked))
    }
}

/// The text, and whether its code page is a guess.
fn to_unicode(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => (UTF_16LE, 0),
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let bytes = bytes.get(mark..).unwrap_or_default();
    if encoding != UTF_8 {
        return (encoding.decode_without_bom_handling(bytes).0, false);
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return (text.into(), false);
    }
    let declared = declared_encoding(bytes);
    let legacy = declared.unwrap_or(WINDOWS_1252);
    // Files edited with several tools mix the two encodings, so each line decides for itself.
    let text: String = bytes
        .split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
        .map(|line| match str::from_utf8(line) {
            Ok(text) => text.into(),
            Err(_) if declared.is_none() && is_mixed(line) => decode_mixed(line).into(),
            Err(_) => legacy.decode_without_bom_handling(line).0,
        })
        .collect();
    (text.into(), declared.is_none())
}

/// Whether a line that is not UTF-8 has Western letters in UTF-8 all the same. As Windows-1252
/// they would be `Ã` or `Â` before a symbol, which no text has.
fn is_mixed(line: &[u8]) -> bool {
    let mut letters = line.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    letters.any(|letter| ('\u{A0}'..='\u{FF}').contains(&letter))
}

fn decode_mixed(line: &[u8]) -> String {
    let pieces = line.utf8_chunks().flat_map(|chunk| {
        let (stray, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        [chunk.valid().into(), stray]
    });
    pieces.collect()
}

/// The code page that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes
        .strip_prefix(b"<?xml")?
        .split(|&byte| byte == b'>')
        .next()?;
    let mut quoted = declaration.split(|byte| matches!(byte, b'"' | b'\''));
    quoted
        .find_map(Encoding::for_label)
        .filter(|found| found.is_ascii_compatible() && *found != UTF_8)
}

/// Text may hold a stray control character, but not one in every twenty bytes.
fn is_binary(text: &str) -> bool {
    let is_control = |&byte: &u8| (byte < 0x20) & (byte.wrapping_sub(9) > 4) & (byte != 0x1B);
    // Without branches, and summed in bytes, this compiles to vector instructions.
    let controls = |chunk: &[u8]| chunk.iter().map(is_control).map(u8::from).sum::<u8>();
    let chunks = text.as_bytes().chunks(128).map(controls);
    chunks.map(usize::from).sum::<usize>() * 20 > text.len()
}

fn unify_line_ends(text: &str) -> String {
    // Joined files keep their marks, and a file converted twice ends its lines in CR CR LF.
    let mut unified = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let content = line
            .trim_start_matches('\u{FEFF}')
            .trim_end_matches(['\r', '\n']);
        if content.contains('\r') {
            unified += &content.replace('\r', "\n");
        } else {
            unified += content;
        }
        if line.ends_with(['\r', '\n']) {
            unified.push('\n');
        }
    }
    unified
}
