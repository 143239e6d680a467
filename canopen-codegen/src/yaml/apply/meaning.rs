//! Enums and bits: declared under `types`, or written on an entry.

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::ToUpperCamelCase;

use super::{
    Draft, EntrySpans,
    entry::{Member, Statement, expand},
    object::repeated,
};
use crate::{
    model::{Address, BitField, Entry, EnumValue, NamedType, TypeKind},
    names::{constant_spelling, type_spelling},
    yaml::{
        problem::{Kind, Problem, Span, suggestion},
        syntax::{At, Bits, Form, Key, Literal, Map, Text, Type, Values},
    },
};

/// What one value or bit counts toward the limit on expansion, beside its texts.
const ITEM_COST: usize = 128;

/// The types that are written on entries, while they wait for their names.
#[derive(Default)]
pub(super) struct Types {
    /// The provisional key of the type that an object's `values` or `bits` gave.
    shared: HashMap<(Span, Span, Span), String>,
    /// By provisional key: the name it would like, and its first entry.
    inline: BTreeMap<String, (String, Address)>,
}

/// Names that must stay distinct once they are identifiers.
pub(super) struct Names {
    convert: fn(&str) -> String,
    seen: HashMap<String, (String, Span)>,
}

impl Names {
    pub fn new(convert: fn(&str) -> String) -> Self {
        Self {
            convert,
            seen: HashMap::new(),
        }
    }

    pub fn admit(&mut self, name: &str, span: Span) -> Result<(), Problem> {
        if !name.contains(char::is_alphanumeric) {
            return Err(Problem::new(
                Kind::Value,
                span,
                format!("the name `{name}` needs a letter or a digit"),
            ));
        }
        let identifier = (self.convert)(name);
        // A name in another script gets its Rust name from its number.
        if identifier.is_empty() {
            return Ok(());
        }
        let Some((other, first)) = self.seen.insert(identifier.clone(), (name.into(), span)) else {
            return Ok(());
        };
        let message = format!(
            "`{name}` and `{other}` on line {} both become `{identifier}` in Rust",
            first.line
        );
        Err(Problem::new(Kind::NameClash, span, message).help("give one of them another name"))
    }
}

impl<'a> Draft<'a> {
    pub(super) fn declare_types(&mut self, types: &Key<Map<Text, Type>>) {
        let mut names = Names::new(type_spelling);
        // Enums go first, since a bit field may name one.
        let (enums, bits): (Vec<_>, Vec<_>) = types
            .pairs()
            .iter()
            .partition(|(_, own)| own.bits.get().is_none());
        for (name, own) in enums.into_iter().chain(bits) {
            self.found.ok(names.admit(&name.0, name.span));
            let kind = match (own.values.value(), own.bits.value()) {
                (Some(values), None) => TypeKind::Enum(self.values(values, None)),
                (None, Some(bits)) => TypeKind::Bits(self.bits(bits, None)),
                _ => {
                    self.found.report(
                        Kind::MissingKey,
                        name.span,
                        "a type has either `values` or `bits`",
                    );
                    continue;
                }
            };
            let mut named = NamedType::new(kind);
            own.description.assign(&mut named.description, Text::some);
            self.description.types.insert(name.owned(), named);
        }
    }

    pub(super) fn apply_meaning(
        &mut self,
        entry: &mut Entry,
        said: Statement<'a>,
        group: Option<&str>,
        spans: &mut EntrySpans,
    ) {
        let has_meaning =
            |keys: &crate::yaml::syntax::Object| keys.values.span().or(keys.bits.span());
        let Some((layer, span)) = said
            .layers()
            .find_map(|layer| Some((layer, has_meaning(layer.keys)?)))
        else {
            return;
        };
        let is_given = |name: Option<&Literal>| !name.is_some_and(Literal::is_none);
        let values = layer
            .keys
            .values
            .get()
            .filter(|form| is_given(form.short()));
        let bits = layer.keys.bits.get().filter(|form| is_given(form.short()));
        let span = values
            .map(|at| at.span)
            .or(bits.map(|at| at.span))
            .unwrap_or(span);
        spans.meaning = Some(span);
        entry.denies_meaning = values.is_none() && bits.is_none();
        let inline = match (values.map(|at| &at.value), bits.map(|at| &at.value)) {
            (None, None) => return entry.meaning = None,
            (Some(_), Some(_)) => {
                return self.found.report(
                    Kind::MisplacedKey,
                    span,
                    "an entry has `values` or `bits`, not both",
                );
            }
            (Some(Form::Short(name)), _) => {
                return entry.meaning = self.declared(&name.text, true, span);
            }
            (_, Some(Form::Short(name))) => {
                return entry.meaning = self.declared(&name.text, false, span);
            }
            (Some(Form::Long(values)), _) => Form::Short(values),
            (_, Some(Form::Long(bits))) => Form::Long(bits),
        };

        // The members of a run share one type, unless its texts count along.
        let source = (said.object, layer.span, span);
        if let Some(key) = self.types.shared.get(&source) {
            return entry.meaning = Some(key.clone());
        }
        let mut build = |member| match inline {
            Form::Short(values) => TypeKind::Enum(self.values(values, member)),
            Form::Long(bits) => TypeKind::Bits(self.bits(bits, member)),
        };
        let kind = build(said.member());
        let is_shared = said.member().is_none() || kind == build(None);
        let is_own = said.own.is_some_and(|own| own.span == layer.span);
        let own_name = match said
            .own
            .and_then(|own| own.keys.rust_name.value().or(own.keys.name.value()))
        {
            Some(name) if is_shared && said.member().is_some() => {
                name.0.replace("{n}", "").replace("{i}", "")
            }
            _ => entry.rust_name.as_ref().unwrap_or(&entry.name).clone(),
        };
        let wanted = match group {
            None => own_name,
            Some(group) if is_own || !is_shared => format!("{group} {own_name}"),
            Some(group) => group.into(),
        };
        // A NUL keeps the key apart from the declared names.
        let key = format!("\0{}", self.types.inline.len());
        self.types
            .inline
            .insert(key.clone(), (wanted, entry.address));
        self.description
            .types
            .insert(key.clone(), NamedType::new(kind));
        if is_shared {
            self.types.shared.insert(source, key.clone());
        }
        entry.meaning = Some(key);
    }

    /// The key of the declared enum or set of bits that `name` refers to.
    fn declared(&mut self, name: &str, is_enum: bool, span: Span) -> Option<String> {
        let types = &self.description.types;
        let problem = match types
            .get(name)
            .map(|found| matches!(found.kind, TypeKind::Enum(_)))
        {
            Some(found) if found == is_enum => return Some(name.into()),
            _ if !self.found.is_new(Kind::UnknownType, span) => return None,
            Some(true) => Problem::new(Kind::UnknownType, span, format!("`{name}` is an enum"))
                .help("refer to it with `values`"),
            Some(false) => Problem::new(
                Kind::UnknownType,
                span,
                format!("`{name}` is a set of bits"),
            )
            .help("refer to it with `bits`"),
            None => {
                let names = types
                    .keys()
                    .map(String::as_str)
                    .filter(|name| !name.starts_with('\0'));
                let help = suggestion(name, names).unwrap_or("declare it under `types`".into());
                Problem::new(
                    Kind::UnknownType,
                    span,
                    format!("there is no type `{name}`"),
                )
                .help(help)
            }
        };
        self.found.push(problem);
        None
    }

    pub(super) fn enum_values(&self, entry: &Entry) -> &[EnumValue] {
        let named = entry
            .meaning
            .as_ref()
            .and_then(|key| self.description.types.get(key));
        match named.map(|named| &named.kind) {
            Some(TypeKind::Enum(values)) => values,
            _ => &[],
        }
    }

    fn values(&mut self, values: &Values, member: Option<Member>) -> Vec<EnumValue> {
        let mut names = Names::new(type_spelling);
        let mut by_number = BTreeMap::new();
        for (number, form) in &values.0 {
            let (name, description) = match form {
                Form::Short(name) => (name, None),
                Form::Long(long) => (&long.name.value, long.description.value()),
            };
            let mut value = EnumValue::new(number.0, expand(&name.0, member));
            value.description = description.map(|text| expand(&text.0, member));
            value.command = matches!(form, Form::Long(long) if long.command.value() == Some(&true));
            self.admit_item(&mut names, &value.name, description, number.span);
            if let Some((_, first)) = by_number.insert(number.0, (value, number.span)) {
                self.found.push(repeated(
                    &format!("the value {}", number.0),
                    number.span,
                    first,
                ));
            }
        }
        by_number.into_values().map(|(value, _)| value).collect()
    }

    fn admit_item(
        &mut self,
        names: &mut Names,
        name: &str,
        description: Option<&Text>,
        span: Span,
    ) {
        self.found.ok(names.admit(name, span));
        self.found.charge(
            ITEM_COST + name.len() + description.map_or(0, |text| text.0.len()),
            span,
        );
    }

    fn bits(&mut self, bits: &Bits, member: Option<Member>) -> Vec<BitField> {
        let mut names = Names::new(constant_spelling);
        let mut fields: Vec<(BitField, Span)> = Vec::new();
        for (run, form) in &bits.0 {
            let (first, last, span) = (*run.0.start(), *run.0.end(), run.span);
            if last > 63 {
                self.found.report(
                    Kind::Value,
                    span,
                    format!("there is no bit {last}: the widest type has 64"),
                );
                continue;
            }
            let (name, description, values) = match form {
                Form::Short(name) => (name, None, None),
                Form::Long(long) => (
                    &long.name.value,
                    long.description.value(),
                    long.values.get(),
                ),
            };
            let mut field = BitField::new(first, last - first + 1, expand(&name.0, member));
            field.description = description.map(|text| expand(&text.0, member));
            self.admit_item(&mut names, &field.name, description, span);
            let overlaps = |(other, _): &&(BitField, Span)| {
                other.offset <= last && first < other.offset + other.width
            };
            if let Some((other, at)) = fields.iter().find(overlaps) {
                let bit = first.max(other.offset);
                let message = format!(
                    "`{}` overlaps `{}` of line {} at bit {bit}",
                    field.name, other.name, at.line
                );
                self.found.report(Kind::OverlappingBits, span, message);
                continue;
            }
            if let Some(values) = values {
                field.values = self.field_values(&field, values, member);
            }
            fields.push((field, span));
        }
        fields.sort_by_key(|(field, _)| field.offset);
        fields.into_iter().map(|(field, _)| field).collect()
    }

    fn field_values(
        &mut self,
        field: &BitField,
        given: &At<Form<Text, Values>>,
        member: Option<Member>,
    ) -> Vec<EnumValue> {
        let values = match &given.value {
            Form::Long(values) => self.values(values, member),
            Form::Short(name) => {
                let key = self
                    .declared(&name.0, true, given.span)
                    .filter(|_| !self.found.exhausted());
                match key
                    .and_then(|key| self.description.types.get(&key))
                    .map(|named| &named.kind)
                {
                    Some(TypeKind::Enum(values)) => values.clone(),
                    _ => Vec::new(),
                }
            }
        };
        let texts = values
            .iter()
            .flat_map(|value| value.description.iter().chain([&value.name]));
        self.found
            .charge(texts.map(|text| ITEM_COST + text.len()).sum(), given.span);
        if let Some(value) = values
            .iter()
            .find(|value| !(0..1 << field.width).contains(&value.value))
        {
            let message = format!(
                "the value {} does not fit the {} bits of `{}`",
                value.value, field.width, field.name
            );
            self.found.report(Kind::Value, given.span, message);
        }
        values
    }

    /// Names each type that is written on an entry after that entry. Where two want one name,
    /// each gets its address as well, so no name depends on the order of the file.
    pub(super) fn name_types(&mut self) {
        let description = &mut self.description;
        let used: HashSet<_> = description
            .entries()
            .filter_map(|entry| entry.meaning.clone())
            .collect();
        let mut waiting = Vec::new();
        for (key, (wanted, address)) in std::mem::take(&mut self.types.inline) {
            if let Some(named) = description
                .types
                .remove(&key)
                .filter(|_| used.contains(&key))
            {
                waiting.push((wanted.to_upper_camel_case(), address, key, named));
            }
        }
        let mut claims: HashMap<String, usize> = HashMap::from([(String::new(), 1)]);
        let declared = description
            .types
            .keys()
            .map(|name| name.to_upper_camel_case());
        for name in declared.chain(waiting.iter().map(|(name, ..)| name.clone())) {
            *claims.entry(name).or_default() += 1;
        }
        let mut renamed = HashMap::new();
        for (mut name, Address { index, sub }, key, named) in waiting {
            if claims.get(&name).is_some_and(|&count| count > 1) {
                name += &format!("{index:04X}");
                if sub > 0 {
                    name += &format!("Sub{sub}");
                }
                while claims.contains_key(&name) || description.types.contains_key(&name) {
                    name += &format!("At{index:04X}");
                }
            }
            description.types.insert(name.clone(), named);
            renamed.insert(key, name);
        }
        for entry in description
            .objects
            .values_mut()
            .flat_map(|object| &mut object.entries)
        {
            if let Some(name) = entry.meaning.as_ref().and_then(|key| renamed.get(key)) {
                entry.meaning = Some(name.clone());
            }
        }
    }
}
