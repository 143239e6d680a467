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

/// Decoded text with `\n` line ends and no byte-order mark. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Source(Rc<Text>);

#[derive(Debug)]
struct Text {
    path: PathBuf,
    text: String,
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
        let text = to_unicode(bytes);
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
        let start = text
            .trim_start()
            .bytes()
            .take(14)
            .map(|byte| byte.to_ascii_lowercase());
        if matches!(
            start.collect::<Vec<_>>().as_slice(),
            b"<!doctype html" | [b'<', b'h', b't', b'm', b'l', ..]
        ) {
            let help = "download the file itself, not the page that shows it";
            return refuse("not-canopen", "this is a web page, not a description", help);
        }
        Ok(Self(Rc::new(Text {
            path: path.to_owned(),
            text,
            line_starts: OnceCell::new(),
        })))
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Places `diagnostic` at these bytes of the text. Only the first line is shown.
    pub fn place(&self, span: Range<usize>, diagnostic: Diagnostic) -> Diagnostic {
        let starts = self.0.line_starts.get_or_init(|| {
            let after_breaks = self.text().match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        });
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

fn to_unicode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => (UTF_16LE, 0),
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let bytes = bytes.get(mark..).unwrap_or_default();
    if encoding != UTF_8 {
        return encoding.decode_without_bom_handling(bytes).0;
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let legacy = declared_encoding(bytes).unwrap_or(WINDOWS_1252);
    // Files edited with several tools mix the two encodings, so each line decides for itself.
    bytes
        .split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
        .map(|line| match str::from_utf8(line) {
            Ok(text) => text.into(),
            Err(_) => legacy.decode_without_bom_handling(line).0,
        })
        .collect::<String>()
        .into()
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
    let is_control = |byte: &u8| matches!(byte, 0..=8 | 0x0E..=0x1A | 0x1C..=0x1F);
    text.bytes().filter(is_control).count() * 20 > text.len()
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
