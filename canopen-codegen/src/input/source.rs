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

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::encoding;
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
    saved: Saved,
    line_starts: OnceCell<Vec<u32>>,
}

/// What is known of how a file was saved.
#[derive(Debug)]
enum Saved {
    /// Its encoding is beyond doubt.
    Known,
    /// It is valid UTF-8, and has no byte-order mark.
    Utf8,
    /// These are its bytes. They were read as its XML declaration says, or else as Windows-1252.
    CodePage(Vec<u8>, Option<&'static Encoding>),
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
        let (text, saved) = to_unicode(bytes);
        let text = unpadded(&text);
        if is_binary(text) || (text.is_empty() && bytes.len() > 4) {
            let help = if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1F\x8B") {
                "this is a compressed archive: unpack it first"
            } else {
                "a description is text in UTF-8, UTF-16 or a Windows code page"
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
        Ok(Self::new(path, text, saved))
    }

    fn new(path: &Path, text: String, saved: Saved) -> Self {
        Self(Rc::new(Text {
            path: path.to_owned(),
            text,
            saved,
            line_starts: OnceCell::new(),
        }))
    }

    /// The same file, read in `code_page` unless it shows itself to be Unicode.
    pub fn in_code_page(&self, code_page: &'static Encoding) -> Self {
        let text = match &self.0.saved {
            Saved::Known => return self.clone(),
            Saved::Utf8 => encoding::decode_as(self.text().as_bytes(), code_page),
            Saved::CodePage(_, None) if code_page == WINDOWS_1252 => self.text().into(),
            Saved::CodePage(bytes, _) => encoding::decode_as(bytes, code_page),
        };
        Self::new(self.path(), unify_line_ends(unpadded(&text)), Saved::Known)
    }

    /// The bytes, if some were taken for Windows-1252 for want of anything better.
    fn undeclared(&self) -> Option<&[u8]> {
        match &self.0.saved {
            Saved::CodePage(bytes, None) => Some(bytes),
            _ => None,
        }
    }

    /// The code page that the file seems to be in, if that is not the one it was read in.
    pub fn likely_code_page(&self) -> Option<&'static Encoding> {
        encoding::guess(self.undeclared()?)
    }

    /// The place of the first character that is `wanted`.
    pub fn find(&self, wanted: impl Fn(char) -> bool) -> Option<Range<usize>> {
        let (at, letter) = self.text().char_indices().find(|&(_, c)| wanted(c))?;
        Some(at..at + letter.len_utf8())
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
        self.undeclared()?;
        self.find(|letter| !letter.is_ascii())
    }

    /// The first place that was taken for Windows-1252 and does not look it.
    pub fn garbled(&self) -> Option<Range<usize>> {
        let text = self.undeclared().map(|_| self.text())?;
        let mut runs = text.split(|c: char| c.is_ascii());
        let run = runs.find(|run| encoding::is_garbled(run));
        let place = run.and_then(|run| text.find(run).map(|at| at..at + run.len()));
        place.or_else(|| encoding::sign_in_a_word(text))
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

fn to_unicode(bytes: &[u8]) -> (Cow<'_, str>, Saved) {
    let (mark, bytes) = encoding::marked(bytes);
    if let Some(wide) = mark.filter(|&mark| mark != UTF_8) {
        return (wide.decode_without_bom_handling(bytes).0, Saved::Known);
    }
    match str::from_utf8(bytes) {
        Ok(text) if mark.is_some() => (text.into(), Saved::Known),
        Ok(text) => (text.into(), Saved::Utf8),
        Err(_) => {
            let declared = encoding::declared(bytes);
            let text = encoding::decode_by_line(bytes, declared);
            (text.into(), Saved::CodePage(bytes.to_vec(), declared))
        }
    }
}

/// DOS editors end a file with Ctrl-Z, and a file read from flash ends in padding.
fn unpadded(text: &str) -> &str {
    text.trim_end_matches(['\0', '\x1A'])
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
