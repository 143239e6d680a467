//! Objects and entries from their elements. An element's own attribute wins over its parameter.

use canopen_core::parse::Dialect;

use super::{XddFile, parameter::Parameter, xml::Element};
use crate::{
    Diagnostic,
    input::{ValueTexts, literal},
    model::{Access, Address, DataType, Entry, Mappable, Object, ObjectKind},
};

impl<'a> XddFile<'a> {
    /// The object at `index`, or `None` if it has no entry.
    pub(super) fn object(
        &mut self,
        index: u16,
        element: Element<'a>,
    ) -> Result<Option<Object>, Diagnostic> {
        let kind = match object_type(element) {
            Some(8) => ObjectKind::Array,
            Some(9) => ObjectKind::Record,
            _ if element.child("CANopenSubObject").is_some() => ObjectKind::Record,
            _ => ObjectKind::Variable,
        };
        let parameter = self.parameters.of(element).unwrap_or_default();
        let mut object = Object::new(index, name(element, &parameter).unwrap_or_default(), kind);
        if kind == ObjectKind::Variable {
            object.insert(self.entry(Address::new(index, 0), element, None)?);
            return Ok(Some(object));
        }
        object.description = parameter.text("description");
        let spent = self
            .budget
            .spend_text(object.name.len() + object.description.as_ref().map_or(0, String::len));
        spent.map_err(|found| self.source.place(element.span(), found))?;
        for child in element.children("CANopenSubObject") {
            let Some(sub) = self.hex(child, "subIndex") else {
                continue;
            };
            let address = Address::new(index, sub);
            if object.entry(sub).is_some() {
                let message = format!("{address} is repeated; the first one holds");
                self.warn("repeated-section", child, message);
            } else {
                object.insert(self.entry(address, child, Some(element).filter(|_| sub > 0))?);
            }
        }
        let keep = self
            .reading
            .check_group(&object, (self.source, &element.span()));
        Ok(keep.then_some(object))
    }

    fn entry(
        &mut self,
        address: Address,
        element: Element<'a>,
        parent: Option<Element<'a>>,
    ) -> Result<Entry, Diagnostic> {
        let span = element.span();
        let mut warn = |code, message| {
            self.reading
                .warn_about(address, code, (self.source, &span), message);
        };
        let parameter = self.parameters.of(element).unwrap_or_else(|| {
            warn("missing-parameter", "its `uniqueIDRef` names no parameter");
            Parameter::default()
        });
        let name = name(element, &parameter).unwrap_or_else(|| {
            warn("missing-name", "the entry has no name");
            String::new()
        });
        let mut texts = ValueTexts {
            default: element
                .placed("defaultValue")
                .or(parameter.value("defaultValue")),
            configured: element
                .placed("actualValue")
                .or(parameter.value("actualValue")),
            low: element.placed("lowLimit"),
            high: element.placed("highLimit"),
        };

        let group = || self.parameters.of(parent?);
        let coded = |element: Element<'_>| DataType::from_code(element.hex("dataType")?);
        let data_type = match self.parameters.data_type(&parameter) {
            _ if element.attribute("dataType").is_some() => coded(element),
            _ if object_type(element) == Some(2) => Some(DataType::Domain),
            // Editors write both kinds of bytes as BITSTRING, and give only octets a default.
            Some(DataType::Octets) if texts.default.is_none() => Some(DataType::Domain),
            data_type => data_type
                .or(parent.and_then(coded))
                .or_else(|| self.parameters.element_type(&group()?)),
        };
        let data_type = data_type.unwrap_or_else(|| {
            warn(
                "unknown-type",
                "the type is missing or unknown; it is read as bytes",
            );
            // The digits of a number are not its bytes.
            texts = ValueTexts::default();
            DataType::Domain
        });
        let [low, high] = self.parameters.limits(&parameter, data_type);
        (texts.low, texts.high) = (texts.low.or(low), texts.high.or(high));
        let access = element.attribute("accessType").or(parameter.access());
        let access = access.or(parent.and_then(|parent| parent.attribute("accessType")));
        let access = access.or_else(|| group()?.access());
        let access = access.and_then(literal::access).unwrap_or_else(|| {
            warn(
                "unknown-access",
                "the access is missing or unknown; `ro` is taken",
            );
            Access::Ro
        });

        let mut entry = Entry::new(address, name, data_type, access);
        let mapping = element.attribute("PDOmapping");
        entry.mappable = literal::mappable(mapping.unwrap_or("no"), access).unwrap_or_else(|| {
            warn("bad-value", "the `PDOmapping` is unknown; `no` is taken");
            Mappable::No
        });
        if mapping.is_none() {
            self.reading.mapping_unstated.push(address);
        }
        entry.description = parameter.text("description");
        entry.unit = parameter
            .unit()
            .filter(|_| data_type.is_integer() || data_type.is_real());
        entry.set_object_flags(element.hex("objFlags").unwrap_or(0));
        texts.apply(&mut entry, Dialect::Xdd, self.source, self.reading);
        self.budget
            .spend(&entry)
            .map_err(|found| self.source.place(span, found))?;
        Ok(entry)
    }
}

fn name(element: Element<'_>, parameter: &Parameter<'_>) -> Option<String> {
    element
        .attribute("name")
        .map(String::from)
        .or_else(|| parameter.text("label"))
}

fn object_type(element: Element<'_>) -> Option<u8> {
    element.hex("objectType")
}
