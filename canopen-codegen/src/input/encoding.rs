//! From a file's bytes to text, and which code page a file that is not Unicode is in.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251,
    WINDOWS_1252,
};

use crate::Diagnostic;

/// How many lines outside UTF-8 a guess is made from.
const SAMPLE_LINES: usize = 1000;

/// What Western text may have any number of in a row.
const COMMON: &str = "äöüÄÖÜßåÅæÆøØ°µ¯¹²³±§©®™€–—„“”‘’•…×·«»\u{A0}";
/// What Western text hardly has beside another character outside ASCII.
const RARE: &str = "\u{81}\u{8D}\u{8F}\u{90}\u{9D}ƒ†‡ˆ˜¡¢£¤¥¦¨¬¶¸";

/// The code page with this name, as a web page or Windows would call it.
pub(crate) fn named(name: &str) -> Result<&'static Encoding, Diagnostic> {
    let found = match name.trim().to_ascii_lowercase().as_str() {
        "cp932" => Some(SHIFT_JIS),
        "cp936" => Some(GBK),
        "cp949" => Some(EUC_KR),
        "cp950" => Some(BIG5),
        label => Encoding::for_label_no_replacement(label.as_bytes()),
    };
    // UTF-16 is known by its bytes, so whatever else claims to be Unicode is held against UTF-8.
    let found = found.map(Encoding::output_encoding);
    found.filter(|it| it.is_ascii_compatible()).ok_or_else(|| {
        Diagnostic::error("unknown-encoding", format!("`{name}` is no known encoding")).with_help(
            "try GBK, Big5, Shift_JIS, EUC-KR, Windows-1250, Windows-1251 or Windows-1252",
        )
    })
}

/// The kind of Unicode that the first bytes show, if any, and the bytes after a byte-order mark.
pub(super) fn marked(bytes: &[u8]) -> (Option<&'static Encoding>, &[u8]) {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark)), _) => (Some(encoding), bytes.get(mark..).unwrap_or_default()),
        (None, [1..=0x7F, 0, 1..=0x7F, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, [0, 1..=0x7F, 0, 1..=0x7F, ..]) => (Some(UTF_16BE), bytes),
        (None, _) => (None, bytes),
    }
}

/// The code page that an XML declaration names.
pub(super) fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes
        .strip_prefix(b"<?xml")?
        .split(|&byte| byte == b'>')
        .next()?;
    let mut quoted = declaration.split(|byte| matches!(byte, b'"' | b'\''));
    quoted
        .find_map(Encoding::for_label)
        .filter(|found| found.is_ascii_compatible() && *found != UTF_8)
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
}

/// The text of a file that is not all UTF-8. Files edited with several tools mix encodings, so
/// each line decides for itself between UTF-8 and the `declared` code page, or else Windows-1252.
pub(super) fn decode_by_line(bytes: &[u8], declared: Option<&'static Encoding>) -> String {
    let decoded = lines(bytes).map(|line| match (str::from_utf8(line), declared) {
        (Ok(text), _) => text.into(),
        (Err(_), Some(declared)) => declared.decode_without_bom_handling(line).0,
        (Err(_), None) => decode_western(line),
    });
    decoded.collect()
}

fn decode_western(line: &[u8]) -> Cow<'_, str> {
    // As Windows-1252, a Western letter in UTF-8 would be `Ã` or `Â` before a symbol, which no
    // text has.
    let mut letters = line.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    if !letters.any(|letter| ('\u{A0}'..='\u{FF}').contains(&letter)) {
        return WINDOWS_1252.decode_without_bom_handling(line).0;
    }
    let pieces = line.utf8_chunks().flat_map(|chunk| {
        let (stray, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        [chunk.valid().into(), stray]
    });
    pieces.collect::<String>().into()
}

/// The text of a file in `code_page`. What is plainly UTF-8 is read as that.
pub(super) fn decode_as<'a>(bytes: &'a [u8], code_page: &'static Encoding) -> Cow<'a, str> {
    let as_utf_8 = |bytes: &'a [u8]| {
        // Many a Chinese character is also a character of two bytes in UTF-8.
        let is_plain = code_page.is_single_byte() || bytes.iter().any(|&byte| byte >= 0xE0);
        str::from_utf8(bytes)
            .ok()
            .filter(|_| is_plain)
            .map(Cow::from)
    };
    let decode =
        |line| as_utf_8(line).unwrap_or_else(|| code_page.decode_without_bom_handling(line).0);
    as_utf_8(bytes).unwrap_or_else(|| lines(bytes).map(decode).collect::<String>().into())
}

/// Whether a run of characters outside ASCII, read as Windows-1252, is unlike any Western text.
pub(super) fn is_garbled(run: &str) -> bool {
    match run.chars().count() {
        0 | 1 => false,
        2 | 3 => run.chars().any(|c| RARE.contains(c)),
        _ => !run.chars().all(|c| COMMON.contains(c)),
    }
}

/// The first sign in the middle of a word, where a code page of Central Europe has a letter.
pub(super) fn sign_in_a_word(text: &str) -> Option<std::ops::Range<usize>> {
    let signs = text.match_indices(['¹', '³', '£', '¥', '¯', '¿', '¾', 'Ÿ']);
    let mut places = signs.map(|(at, sign)| at..at + sign.len());
    places.find(|place| {
        // One letter after it may be a unit's, as in `m³h`.
        let after = text[place.end..].chars().take(2);
        text[..place.start].ends_with(char::is_alphabetic)
            && after.filter(|c| c.is_lowercase()).count() == 2
    })
}

/// The code page of a file that is neither UTF-8 nor Western, if it can be told.
pub(super) fn guess(bytes: &[u8]) -> Option<&'static Encoding> {
    let is_utf_8 = |line: &&[u8]| str::from_utf8(line).is_ok();
    let foreign = lines(bytes).filter(|line| !line.is_ascii());
    let (in_utf_8, sample): (Vec<_>, Vec<_>) = foreign.take(SAMPLE_LINES).partition(is_utf_8);
    // The detector alone takes a few units for Chinese: `°C` is a character in GBK and in Big5.
    let western: String = sample.iter().map(|line| decode_western(line)).collect();
    let runs = || western.split(|c: char| c.is_ascii());
    let garbled: usize = runs().filter(|run| is_garbled(run)).map(str::len).sum();
    if in_utf_8.len() > sample.len() || garbled * 4 <= runs().map(str::len).sum() {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in &sample {
        detector.feed(line, false);
    }
    let guess = |country: Option<&[u8]>| detector.guess(country, Utf8Detection::Deny);
    let starts_kanji = |byte: &u8| (0x88..=0x9F).contains(byte);
    match guess(None) {
        found if [GBK, BIG5, SHIFT_JIS, EUC_KR, WINDOWS_1251].contains(&found) => Some(found),
        // No Windows tool writes EUC-JP, and a few Chinese words look the same.
        found if found == EUC_JP => Some(guess(Some(b"cn"))).filter(|&found| found == GBK),
        // The detector knows Japanese by its kana, of which short names may have none.
        _ if sample.iter().all(|line| line.iter().any(starts_kanji)) => {
            Some(guess(Some(b"jp"))).filter(|&found| found == SHIFT_JIS)
        }
        _ => None,
    }
}
