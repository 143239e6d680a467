//! Reading a struct and its `#[pdo]` attributes.

use std::ops::RangeInclusive;

use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Error, Expr, Ident, LitInt, Member, Result, Token, Type};

const FIELD_FORMS: &str = "`#[pdo(ENTRY)]`, `#[pdo(ENTRY, bits = N)]` or `#[pdo(padding = N)]`";

pub struct Layout {
    pub name: Ident,
    pub device: Type,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub member: Member,
    pub rust_type: Type,
    pub content: Content,
}

pub enum Content {
    Entry {
        entry: Box<Expr>,
        bits: Option<LitInt>,
    },
    Padding(LitInt),
}

impl Layout {
    pub fn parse(input: DeriveInput) -> Result<Self> {
        let name = input.ident;
        let Data::Struct(data) = input.data else {
            return Err(Error::new(name.span(), "a PDO layout is a struct"));
        };
        if !input.generics.params.is_empty() {
            let message = "a PDO layout cannot be generic: each field has its entry's type";
            return Err(Error::new_spanned(input.generics, message));
        }
        let Some(attribute) = only_attribute(&input.attrs)? else {
            let message = "name the device above the struct: `#[pdo(device = my_drive::Device)]`";
            return Err(Error::new(name.span(), message));
        };
        let device = attribute.parse_args_with(|input: ParseStream<'_>| {
            key(input, "device", "`device = my_drive::Device`")?;
            let device = input.parse()?;
            input.parse::<Option<Token![,]>>()?;
            Ok(device)
        })?;

        let mut fields = Vec::new();
        let mut errors = Vec::new();
        for (field, member) in data.fields.iter().zip(data.fields.members()) {
            match Content::of(field) {
                Ok(content) => fields.push(Field {
                    member,
                    rust_type: field.ty.clone(),
                    content,
                }),
                Err(error) => errors.push(error),
            }
        }
        let mut errors = errors.into_iter();
        if let Some(mut first) = errors.next() {
            first.extend(errors);
            return Err(first);
        }
        if fields
            .iter()
            .all(|f| matches!(f.content, Content::Padding(_)))
        {
            return Err(Error::new(name.span(), "a PDO needs at least one entry"));
        }
        Ok(Self {
            name,
            device,
            fields,
        })
    }
}

impl Content {
    fn of(field: &syn::Field) -> Result<Self> {
        let Some(attribute) = only_attribute(&field.attrs)? else {
            let message = format!("say what this field carries: {FIELD_FORMS}");
            return Err(Error::new_spanned(field, message));
        };
        let content = attribute.parse_args_with(Self::parse)?;
        let is_unit = matches!(&field.ty, Type::Tuple(tuple) if tuple.elems.is_empty());
        if matches!(content, Self::Padding(_)) && !is_unit {
            let message = "padding holds no value: give this field the type `()`";
            return Err(Error::new_spanned(&field.ty, message));
        }
        Ok(content)
    }

    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let content = if input.is_empty() || input.peek2(Token![=]) {
            key(input, "padding", FIELD_FORMS)?;
            Self::Padding(length(input, 1..=32)?)
        } else {
            let entry = input.parse()?;
            let has_more = input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty();
            let bits = has_more.then(|| {
                key(input, "bits", "`bits = N`")?;
                length(input, 1..=64)
            });
            Self::Entry {
                entry,
                bits: bits.transpose()?,
            }
        };
        input.parse::<Option<Token![,]>>()?;
        Ok(content)
    }
}

fn only_attribute(attributes: &[Attribute]) -> Result<Option<&Attribute>> {
    let mut ours = attributes.iter().filter(|a| a.path().is_ident("pdo"));
    match (ours.next(), ours.next()) {
        (_, Some(second)) => Err(Error::new_spanned(second, "`#[pdo]` is given twice")),
        (first, None) => Ok(first),
    }
}

/// Consumes `name =`.
fn key(input: ParseStream<'_>, name: &str, expected: &str) -> Result<()> {
    let span = input.span();
    match input.parse::<Ident>() {
        Ok(found) if found == name => input.parse::<Token![=]>().map(drop),
        _ => Err(Error::new(span, format!("expected {expected}"))),
    }
}

fn length(input: ParseStream<'_>, allowed: RangeInclusive<u8>) -> Result<LitInt> {
    let literal: LitInt = input.parse()?;
    match literal.base10_parse() {
        // Written again without its suffix, so that it serves as any integer type.
        Ok(bits) if allowed.contains(&bits) => Ok(LitInt::new(&bits.to_string(), literal.span())),
        _ => {
            let message = format!("expected {} to {} bits", allowed.start(), allowed.end());
            Err(Error::new(literal.span(), message))
        }
    }
}
