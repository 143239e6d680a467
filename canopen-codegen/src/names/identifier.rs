//! From any text to a valid identifier.

use heck::ToSnakeCase;

/// rustdoc makes a file of each name, and file names end at 255 bytes.
const LONGEST: usize = 120;

/// Keywords of every edition, reserved ones included.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// What a module must not shadow, because generated code or its user refers to it.
const IN_SCOPE: &str = "alloc bool canopen_runtime char clippy core f32 f64 i8 i16 i32 i64 i128 \
    isize presets rt rt402 std str u8 u16 u32 u64 u128 usize";

/// The words of `text` in lower-case ASCII, joined by `_`. Empty if it has none.
pub(super) fn snake_case(text: &str) -> String {
    let mut ascii = String::new();
    let mut chars = text.chars().take(LONGEST * 8).peekable();
    let mut after_upper = false;
    while let Some(c) = chars.next() {
        let lower = c.to_lowercase().next().unwrap_or(c);
        let before_lower = chars.peek().is_some_and(|next| next.is_lowercase());
        match spelling(lower) {
            _ if c.is_ascii() => ascii.push(c),
            // `Über` is one word, and so is `GRÖSSE`.
            Some(spelt) if c.is_uppercase() && before_lower && !after_upper => {
                ascii += &capitalised(spelt);
            }
            Some(spelt) if c.is_uppercase() => ascii += &spelt.to_ascii_uppercase(),
            Some(spelt) => ascii += spelt,
            None => ascii.push(' '),
        }
        after_upper = c.is_uppercase();
    }
    let mut stem = ascii.to_snake_case();
    stem.truncate(LONGEST);
    stem.truncate(stem.trim_end_matches('_').len());
    stem
}

fn spelling(letter: char) -> Option<&'static str> {
    Some(match letter {
        'ä' | 'æ' => "ae",
        'ö' | 'œ' | 'ø' => "oe",
        'ü' => "ue",
        'ß' => "ss",
        'à'..='å' => "a",
        'ç' => "c",
        'è'..='ë' => "e",
        'ì'..='ï' => "i",
        'ñ' => "n",
        'ò'..='õ' => "o",
        'ù'..='û' | 'µ' | 'μ' => "u",
        'ý' | 'ÿ' => "y",
        '²' => "2",
        '³' => "3",
        _ => return None,
    })
}

fn capitalised(word: &str) -> String {
    let mut word = word.to_owned();
    if let Some(first) = word.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    word
}

fn not_from_digit(mut name: String) -> String {
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        name.insert(0, '_');
    }
    name
}

fn is_listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// `SCREAMING_SNAKE_CASE`.
pub(super) fn constant(stem: &str) -> String {
    not_from_digit(stem.to_ascii_uppercase())
}

/// `snake_case`, with `_` after a keyword.
pub(super) fn field(stem: &str) -> String {
    let mut name = not_from_digit(stem.to_owned());
    name.extend(is_listed(KEYWORDS, stem).then_some('_'));
    name
}

/// As [`field`], and clear of the names that generated code uses.
pub(super) fn module(stem: &str) -> String {
    let mut name = field(stem);
    name.extend(is_listed(IN_SCOPE, stem).then_some('_'));
    name
}

/// `UpperCamelCase`. Numbers stay apart, so that `1.5 ms` does not read as 15.
pub(crate) fn camel(stem: &str) -> String {
    let mut name = String::new();
    for word in stem.split('_') {
        let is_digit = |c: char| c.is_ascii_digit();
        name.extend((name.ends_with(is_digit) && word.starts_with(is_digit)).then_some('_'));
        name += &capitalised(word);
    }
    not_from_digit(name)
}

/// Whether `name` can follow `mod` in every edition, without a warning.
pub(crate) fn is_module_name(name: &str) -> bool {
    let allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_';
    name.chars().all(allowed)
        && !name.starts_with(|c: char| c.is_ascii_digit())
        && !name.trim_matches('_').is_empty()
        && !name.trim_matches('_').contains("__")
        && !is_listed(KEYWORDS, name)
}
