//! Reading a struct and its `#[pdo]` attributes.

use std::ops::RangeInclusive;

use syn::parse::ParseStream;
use syn::{
    Attribute, Data, DeriveInput, Error, Expr, GenericParam, Generics, Ident, LitInt, Member,
    Result, Token, Type,
};

const FIELD_FORMS: &str = "`#[pdo(ENTRY)]`, `#[pdo(ENTRY, bits = N)]` or `#[pdo(padding = N)]`";

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Rpdo,
    Tpdo,
}

pub struct Layout {
    pub name: Ident,
    /// `None` for a struct that serves every device with its standard entries.
    pub device: Option<Type>,
    /// Nothing, or the axis of such a struct.
    pub generics: Generics,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub member: Member,
    pub rust_type: Type,
    pub content: Content,
}

pub enum Content {
    Entry { entry: Entry, bits: Option<LitInt> },
    Padding(LitInt),
}

pub enum Entry {
    /// A constant of the struct's device.
    Own(Box<Expr>),
    /// A standard name.
    Standard(Box<Type>),
}

impl Layout {
    pub fn parse(input: DeriveInput) -> Result<Self> {
        let name = input.ident;
        let Data::Struct(data) = input.data else {
            return Err(Error::new(name.span(), "a PDO layout is a struct"));
        };
        let Some(attribute) = only_attribute(&input.attrs)? else {
            check_generics(&input.generics, false)?;
            let message = "name the device above the struct: `#[pdo(device = my_drive::Device)]`, \
                           or `#[pdo(standard)]` for any with its entries";
            return Err(Error::new(name.span(), message));
        };
        let device = attribute.parse_args_with(|input: ParseStream<'_>| {
            let device = if input
                .fork()
                .parse::<Ident>()
                .is_ok_and(|word| word == "standard")
            {
                input.parse::<Ident>().map(|_| None)?
            } else {
                key(input, "device", "`device = my_drive::Device` or `standard`")?;
                Some(input.parse()?)
            };
            input.parse::<Option<Token![,]>>()?;
            Ok(device)
        })?;
        let is_standard = device.is_none();
        check_generics(&input.generics, is_standard)?;

        let mut fields = Vec::new();
        let mut errors = Vec::new();
        for (field, member) in data.fields.iter().zip(data.fields.members()) {
            match Content::of(field, is_standard) {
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
            generics: input.generics,
            fields,
        })
    }
}

impl Content {
    fn of(field: &syn::Field, is_standard: bool) -> Result<Self> {
        let Some(attribute) = only_attribute(&field.attrs)? else {
            let message = format!("say what this field carries: {FIELD_FORMS}");
            return Err(Error::new_spanned(field, message));
        };
        let content =
            attribute.parse_args_with(|input: ParseStream<'_>| Self::parse(input, is_standard))?;
        let is_unit = matches!(&field.ty, Type::Tuple(tuple) if tuple.elems.is_empty());
        if matches!(content, Self::Padding(_)) && !is_unit {
            let message = "padding holds no value: give this field the type `()`";
            return Err(Error::new_spanned(&field.ty, message));
        }
        Ok(content)
    }

    fn parse(input: ParseStream<'_>, is_standard: bool) -> Result<Self> {
        let content = if input.is_empty() || input.peek2(Token![=]) {
            key(input, "padding", FIELD_FORMS)?;
            Self::Padding(length(input, 1..=32)?)
        } else {
            let entry = match is_standard {
                true => Entry::Standard(input.parse()?),
                false => Entry::Own(input.parse()?),
            };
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

fn check_generics(generics: &Generics, is_standard: bool) -> Result<()> {
    let is_u8 = |ty: &Type| matches!(ty, Type::Path(ty) if ty.path.is_ident("u8"));
    let message = match (generics.params.first(), generics.params.len()) {
        (None, _) => return Ok(()),
        _ if !is_standard => "a PDO layout cannot be generic: each field has its entry's type",
        (Some(GenericParam::Const(axis)), 1) if is_u8(&axis.ty) => return Ok(()),
        _ => "the only parameter of a standard PDO layout is its axis: `const AXIS: u8`",
    };
    Err(Error::new_spanned(generics, message))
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
