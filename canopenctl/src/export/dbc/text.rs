//! Names and strings that every reader of DBC takes.

use std::collections::BTreeSet;

const LONGEST_NAME: usize = 32;
const LONGEST_STRING: usize = 255;

/// Names that must differ.
#[derive(Default)]
pub struct Scope(BTreeSet<String>);

impl Scope {
    /// A new identifier like `wanted`, with room for `spare` more characters.
    pub fn claim(&mut self, wanted: &str, spare: usize) -> String {
        self.unique(wanted, "", LONGEST_NAME - spare)
    }

    /// The same, ending in `suffix` however long `wanted` is.
    pub fn claim_with(&mut self, wanted: &str, suffix: &str) -> String {
        self.unique(wanted, suffix, LONGEST_NAME)
    }

    fn unique(&mut self, wanted: &str, suffix: &str, longest: usize) -> String {
        let mut count = 1;
        loop {
            let ending = match count {
                1 => suffix.into(),
                _ => format!("{suffix}_{count}"),
            };
            let name = identifier(wanted, longest.saturating_sub(ending.len())) + &ending;
            if self.0.insert(name.clone()) {
                return name;
            }
            count += 1;
        }
    }
}

/// In lower case, which no keyword of DBC is. Of a long `group::entry` the group is cut first.
fn identifier(path: &str, longest: usize) -> String {
    let spell = |text: &str| {
        let text = ascii(text).to_ascii_lowercase();
        let words = text.split(|c: char| !c.is_ascii_alphanumeric());
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        words.join("_")
    };
    let (group, own) = path.rsplit_once("::").unwrap_or(("", path));
    let (mut group, own) = (spell(group), spell(own));
    group.truncate(longest.saturating_sub(own.len() + 1));
    // A stump of a word tells nothing.
    let mut name = spell(&format!(
        "{} {own}",
        if group.len() < 4 { "" } else { &group }
    ));
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert(0, 'n');
    }
    name.truncate(longest);
    name.trim_end_matches('_').into()
}

/// A string on one line. Readers disagree on escapes, so nothing in it needs one.
pub fn quoted(text: &str) -> String {
    let text = ascii(text).replace('"', "'").replace('\\', "/");
    let mut text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if text.len() > LONGEST_STRING {
        text.truncate(LONGEST_STRING - 3);
        text += "...";
    }
    format!("\"{text}\"")
}

/// Some readers take a DBC for Windows-1252 and others for UTF-8. ASCII is both.
fn ascii(text: &str) -> String {
    let mut plain = String::new();
    for c in text.chars() {
        let mut buffer = [0; 4];
        plain += match c {
            _ if c.is_control() || c.is_whitespace() => " ",
            _ if c.is_ascii() => c.encode_utf8(&mut buffer),
            'µ' | 'μ' => "u",
            '°' => "deg",
            '²' => "^2",
            '³' => "^3",
            '\u{3A9}' | '\u{2126}' => "Ohm",
            '‰' => "permille",
            '±' => "+/-",
            '·' | '×' => "*",
            '–' | '—' | '−' => "-",
            '‘' | '’' | '“' | '”' => "'",
            'ä' => "ae",
            'ö' => "oe",
            'ü' => "ue",
            'Ä' => "Ae",
            'Ö' => "Oe",
            'Ü' => "Ue",
            'ß' => "ss",
            _ => "?",
        };
    }
    plain
}
