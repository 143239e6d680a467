//! Making the names in one scope unique.

use std::collections::HashMap;

use super::identifier::snake_case;

/// Each round lengthens the names that clash, and names start short, so few rounds are needed.
const ROUNDS: usize = 128;

/// One thing's wish for a name, in [`snake_case`].
pub(super) struct Claim {
    pub stem: String,
    /// What tells it from everything else in its scope, such as its index.
    pub suffix: String,
    /// A name chosen in YAML is kept when a name made from the vendor's text clashes with it.
    pub chosen: bool,
    /// Former names. They win over made names, so old code never reaches another entry.
    pub aliases: Vec<String>,
    /// The first alias, even where that has become the name again and needs no constant.
    pub oldest: Option<String>,
}

impl Claim {
    /// A claim to the words of `text`, or to `kind` and the suffix if it has none.
    pub fn new(text: &str, kind: &str, suffix: String) -> Self {
        let mut stem = snake_case(text);
        if stem.is_empty() {
            stem = format!("{kind}_{suffix}");
        }
        Self {
            stem,
            suffix,
            chosen: false,
            aliases: Vec::new(),
            oldest: None,
        }
    }

    /// The same claim with what the YAML says about its Rust name.
    pub fn curated(mut self, rust_name: Option<&str>, aliases: &[String]) -> Self {
        if let Some(chosen) = rust_name.map(snake_case).filter(|stem| !stem.is_empty()) {
            self.stem = chosen;
            self.chosen = true;
        }
        for alias in aliases.iter().map(|alias| snake_case(alias)) {
            if !alias.is_empty() && !self.aliases.contains(&alias) {
                self.aliases.push(alias);
            }
        }
        self.oldest = self.aliases.first().cloned();
        self
    }
}

/// Changes claims until `spell` gives each another identifier, and none that is `reserved`.
///
/// Everyone in a clash gets their suffix. If the first kept the plain name, a new object at a
/// lower index would take it over, and old code would compile against the wrong entry.
pub(super) fn settle(claims: &mut [Claim], spell: fn(&str) -> String, reserved: fn(&str) -> bool) {
    let mut alias_owners: HashMap<String, Vec<usize>> = HashMap::new();
    for (owner, claim) in claims.iter().enumerate() {
        for alias in &claim.aliases {
            alias_owners.entry(spell(alias)).or_default().push(owner);
        }
    }
    let mut wanted: HashMap<String, (usize, usize)> = HashMap::new();
    for _ in 0..ROUNDS {
        let spelt: Vec<String> = claims.iter().map(|claim| spell(&claim.stem)).collect();
        wanted.clear();
        for (claim, name) in claims.iter().zip(&spelt) {
            let (by_all, by_choice) = wanted.entry(name.clone()).or_default();
            *by_all += 1;
            *by_choice += usize::from(claim.chosen);
        }
        let mut settled = true;
        for (owner, (claim, name)) in claims.iter_mut().zip(&spelt).enumerate() {
            let (by_all, by_choice) = wanted.get(name).copied().unwrap_or_default();
            let is_foreign_alias = alias_owners.get(name).is_some_and(|all| *all != [owner]);
            let clashes = match claim.chosen {
                true => by_choice > 1,
                false => by_all > 1 || is_foreign_alias,
            };
            if clashes || reserved(name) {
                claim.stem = format!("{}_{}", claim.stem, claim.suffix);
                claim.chosen = false;
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    for claim in claims {
        claim.aliases.retain(|alias| {
            let name = spell(alias);
            !wanted.contains_key(&name) && alias_owners.get(&name).is_some_and(|all| all.len() == 1)
        });
    }
}

/// A suffix for a thing with no index: a hash (FNV-1a) of its name in the source.
pub(super) fn fingerprint(text: &str) -> String {
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{:08x}", text.bytes().fold(0x811C_9DC5, step))
}
