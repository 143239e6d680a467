//! The parameters of the application process, which objects refer to for their type, access
//! and values.

use std::{cmp::Ordering, collections::HashMap};

use canopen_core::parse::Dialect;

use super::xml::Element;
use crate::{
    input::{Placed, literal},
    model::{DataType, Unit, Value},
};

/// How many references are followed from one object. It also ends a cycle.
const DEEPEST: usize = 8;
/// How many allowed values are looked at. Every entry may share one list.
const MOST_VALUES: usize = 256;

/// The elements that have a `uniqueID`.
pub(super) struct Parameters<'a>(HashMap<&'a str, Element<'a>>);

/// A parameter and the templates that it builds on, nearest first.
#[derive(Default)]
pub(super) struct Parameter<'a>(Vec<Element<'a>>);

impl<'a> Parameters<'a> {
    pub fn new(root: Element<'a>) -> Self {
        let mut by_id = HashMap::new();
        for element in root.descendants() {
            if let Some(id) = element.attribute("uniqueID") {
                by_id.entry(id).or_insert(element);
            }
        }
        Self(by_id)
    }

    fn follow(&self, element: Element<'a>, attribute: &str) -> Option<Element<'a>> {
        self.0.get(element.attribute(attribute)?).copied()
    }

    /// The parameter that `object` refers to, or `None` if the reference leads nowhere.
    pub fn of(&self, object: Element<'a>) -> Option<Parameter<'a>> {
        if object.attribute("uniqueIDRef").is_none() {
            return Some(Parameter::default());
        }
        let first = self.follow(object, "uniqueIDRef")?;
        let chain = std::iter::successors(Some(first), |&at| self.follow(at, "templateIDRef"));
        Some(Parameter(chain.take(DEEPEST).collect()))
    }

    /// The IEC 61131-3 type of a parameter, through derived types, enums and variables.
    pub fn data_type(&self, parameter: &Parameter<'a>) -> Option<DataType> {
        let referred = |&element: &Element<'a>| {
            let variable = || element.child("variableRef")?.child("variableIDRef");
            self.follow(
                element.child("dataTypeIDRef").or_else(variable)?,
                "uniqueIDRef",
            )
        };
        let chains = parameter
            .0
            .iter()
            .map(|&first| std::iter::successors(Some(first), referred));
        chains
            .flat_map(|chain| {
                chain
                    .take(DEEPEST)
                    .take_while(|element| element.name() != "array")
            })
            .find_map(|element| {
                element
                    .elements()
                    .find_map(|child| simple_type(child.name()))
            })
    }

    /// The type of the elements of a parameter that is an array.
    pub fn element_type(&self, parameter: &Parameter<'a>) -> Option<DataType> {
        let array = self.follow(parameter.child("dataTypeIDRef")?, "uniqueIDRef");
        let mut children = array.filter(|array| array.name() == "array")?.elements();
        children.find_map(|child| simple_type(child.name()))
    }

    /// The limits of a parameter that allows one range, widened to any single values beside it.
    /// Several ranges have no single pair of limits.
    pub fn limits(&self, parameter: &Parameter<'a>, data_type: DataType) -> [Placed<'a>; 2] {
        let limit = |name, beyond| {
            let allowed = parameter.child("allowedValues")?;
            let allowed = self.follow(allowed, "templateIDRef").unwrap_or(allowed);
            let listed = |name| {
                allowed
                    .elements()
                    .take(MOST_VALUES)
                    .filter(move |it| it.name().eq_ignore_ascii_case(name))
            };
            let mut ranges = listed("range");
            let range = ranges.next().filter(|_| ranges.next().is_none())?;
            let end = range.child(name)?.placed("value")?;
            let number = |text| match literal::value(text, data_type, Dialect::Xdd).ok()?.value {
                Value::Real(real) => Some(real),
                value => Some(value.as_integer()? as f64),
            };
            let singles = listed("value").filter_map(|single| single.placed("value"));
            Some(singles.fold(end, |end, single| {
                let numbers = number(single.0).zip(number(end.0));
                match numbers.and_then(|(single, end)| single.partial_cmp(&end)) {
                    Some(order) if order == beyond => single,
                    _ => end,
                }
            }))
        };
        [
            limit("minValue", Ordering::Less),
            limit("maxValue", Ordering::Greater),
        ]
    }
}

impl<'a> Parameter<'a> {
    fn child(&self, name: &'static str) -> Option<Element<'a>> {
        self.0.iter().find_map(|element| element.child(name))
    }

    /// The `value` of the child called `name`.
    pub fn value(&self, name: &'static str) -> Placed<'a> {
        self.child(name)?.placed("value")
    }

    pub fn text(&self, name: &'static str) -> Option<String> {
        self.0.iter().find_map(|element| element.translated(name))
    }

    /// The access, which for a parameter that states none is `read`. A member of a structure
    /// has none of its own.
    pub fn access(&self) -> Option<&'a str> {
        let declared = self
            .0
            .iter()
            .find_map(|element| element.attribute("access"));
        let own = self.0.first().filter(|own| own.name() != "varDeclaration");
        declared.or(own.map(|_| "read"))
    }

    pub fn unit(&self) -> Option<Unit> {
        let unit = self.child("unit")?;
        let scale = unit
            .attribute("multiplier")
            .map_or(Some(1.0), |text| text.parse().ok());
        Some(Unit {
            symbol: unit.translated("label")?,
            scale: scale.filter(|scale: &f64| scale.is_normal())?,
        })
    }
}

fn simple_type(name: &str) -> Option<DataType> {
    Some(match name {
        "BOOL" => DataType::Bool,
        "SINT" => DataType::I8,
        "INT" => DataType::I16,
        "DINT" => DataType::I32,
        "LINT" => DataType::I64,
        "USINT" | "BYTE" | "CHAR" => DataType::U8,
        "UINT" | "WORD" => DataType::U16,
        "UDINT" | "DWORD" => DataType::U32,
        "ULINT" | "LWORD" => DataType::U64,
        "REAL" => DataType::F32,
        "LREAL" => DataType::F64,
        "STRING" => DataType::String,
        "WSTRING" => DataType::Unicode,
        "BITSTRING" => DataType::Octets,
        _ => return None,
    })
}
