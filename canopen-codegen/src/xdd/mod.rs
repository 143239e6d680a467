//! XDD and XDC files (CiA 311).

mod device;
mod object;
mod parameter;
mod xml;

use std::collections::btree_map;

use self::{
    parameter::Parameters,
    xml::{Element, Xml},
};
use crate::{
    Diagnostic, Error,
    input::{Budget, FIRST_OBJECT, Reading, Source},
    model::Description,
};

/// A file being read, and where its warnings go.
struct XddFile<'a> {
    source: &'a Source,
    reading: &'a mut Reading,
    parameters: Parameters<'a>,
    budget: Budget,
}

pub(crate) fn read(source: &Source, reading: &mut Reading) -> Result<Description, Error> {
    let xml = Xml::parse(source)?;
    let root = xml.root();
    let mut file = XddFile {
        source,
        reading,
        parameters: Parameters::new(root),
        budget: Budget::default(),
    };
    let mut description = Description::default();
    let lists = root.descendants_named("CANopenObjectList");
    for element in lists.flat_map(|list| list.children("CANopenObject")) {
        let Some(index @ FIRST_OBJECT..) = file.hex(element, "index") else {
            continue;
        };
        if let btree_map::Entry::Vacant(vacant) = description.objects.entry(index) {
            if let Some(object) = file.object(index, element)? {
                vacant.insert(object);
            }
        } else {
            let message = format!("{index:04X}h is repeated; the first one holds");
            file.warn("repeated-section", element, message);
        }
    }
    if description.objects.is_empty() {
        return Err(not_an_xdd(root).in_file(source.path()).into());
    }
    file.device(root, &mut description);
    for (name, what) in [
        ("moduleManagement", "the modules of a modular device"),
        ("dynamicChannel", "dynamic channels"),
    ] {
        if let Some(element) = root.descendant(name) {
            let message = format!("{what} are not expanded; add their objects in YAML");
            file.warn("not-expanded", element, message);
        }
    }
    Ok(description)
}

fn not_an_xdd(root: Element<'_>) -> Diagnostic {
    let mut bodies = root.descendants_named("ProfileBody");
    if bodies.any(|body| {
        body.attribute("type")
            .is_some_and(|it| it.ends_with("_Maxon"))
    }) {
        let message = "this is maxon's own format, not an XDD of CiA 311";
        return Diagnostic::error("no-objects", message)
            .with_help("export an EDS from the object dictionary in maxon's tool, and use that");
    }
    let other = match root.name() {
        "EtherCATInfo" => "an EtherCAT description",
        "IODevice" => "an IO-Link description",
        _ if root.descendant("ObjectList").is_some() => "a POWERLINK description",
        _ => {
            return Diagnostic::error("no-objects", "the file describes no CANopen objects")
                .with_help("an XDD has a <CANopenObjectList> of <CANopenObject> elements");
        }
    };
    Diagnostic::error("not-canopen", format!("this is {other}, not a CANopen one"))
        .with_help("get the vendor's CANopen EDS or XDD")
}

impl XddFile<'_> {
    fn warn(&mut self, code: &'static str, element: Element<'_>, message: impl AsRef<str>) {
        self.reading
            .warn(code, (self.source, &element.span()), message);
    }

    /// The index or sub-index of an element. One that has none is left out, with a warning.
    fn hex<T: TryFrom<i128>>(&mut self, element: Element<'_>, name: &str) -> Option<T> {
        let number = element.hex(name);
        if number.is_none() {
            let message = format!("the element has no valid `{name}`; it is ignored");
            self.warn("bad-section", element, message);
        }
        number
    }
}
