//! EDS and DCF files (CiA 306).

mod annotation;
mod compact;
mod device;
mod entry;
mod heading;
mod ini;
mod module;
mod object;
mod range_type;
mod slots;
mod write;

use std::{
    collections::{BTreeMap, HashMap},
    ops::Range,
};

use self::{
    heading::Heading,
    ini::{Block, IniFile, Section},
};
use crate::{
    Diagnostic, Error,
    input::{Budget, FIRST_OBJECT, ModuleList, Reading, Source, literal},
    model::Description,
};

type Blocks<'a> = [(Heading, Block<'a>)];

pub(crate) fn read(
    source: &Source,
    modules: Option<&ModuleList>,
    reading: &mut Reading,
) -> Result<Description, Error> {
    let mut file = IniFile {
        source,
        reading,
        range_types: BTreeMap::new(),
        has_remarks: source.text().contains(";;"),
        known: HashMap::new(),
    };
    let blocks = file.blocks().into_iter();
    let mut blocks: Vec<_> = blocks
        .map(|block| (Heading::parse(block.name), block))
        .collect();
    blocks.sort_by_key(|(heading, _)| *heading);

    let mut description = Description::default();
    let file_info = file.section(under(&blocks, Heading::FileInfo));
    description.device.description = file_info.text("Description");
    let info = file.section(under(&blocks, Heading::DeviceInfo));
    file.device_info(&info, &mut description);
    let commissioning = file.section(under(&blocks, Heading::Commissioning));
    description.commissioning = file.commissioning(&commissioning);
    description.dummy_usage =
        device::dummy_usage(&file.section(under(&blocks, Heading::DummyUsage)));

    file.read_range_types(&blocks);

    let index_of = |(heading, _): &(Heading, Block<'_>)| match heading {
        Heading::Object(index @ FIRST_OBJECT.., _) => Some(*index),
        _ => None,
    };
    let mut budget = Budget::default();
    let mut modules = file.modules(&blocks, modules, &mut budget)?;
    let brought = modules.values().flat_map(|object| &object.entries);
    file.reading.from_modules = brought.map(|entry| entry.address).collect();
    let mut present = BTreeMap::new();
    for same in blocks.chunk_by(|a, b| index_of(a) == index_of(b)) {
        let Some((first, index)) = same.first().and_then(|b| Some((&b.1, index_of(b)?))) else {
            continue;
        };
        present.insert(index, first.header.clone());
        let object = file.object(index, same, modules.remove(&index), &mut budget)?;
        description.objects.extend(object.map(|it| (index, it)));
    }
    description.objects.append(&mut modules);
    if description.objects.is_empty() {
        return Err(not_an_eds(&blocks).in_file(source.path()).into());
    }
    file.add_implicit_pdos(&mut description, &info);
    file.check_lists(&blocks, &present, &description);
    file.check_unread(&blocks);
    Ok(description)
}

fn under<'a>(blocks: &'a Blocks<'a>, wanted: Heading) -> impl Iterator<Item = &'a Block<'a>> {
    blocks
        .iter()
        .filter(move |(heading, _)| *heading == wanted)
        .map(|(_, block)| block)
}

fn not_an_eds(blocks: &Blocks<'_>) -> Diagnostic {
    let has = |name| {
        blocks
            .iter()
            .any(|(_, block)| block.name.eq_ignore_ascii_case(name))
    };
    if has("Device") || has("Device Classification") {
        let message = "this is an EtherNet/IP or DeviceNet EDS, not a CANopen one";
        Diagnostic::error("not-canopen", message)
            .with_help("the formats share only the extension; get the vendor's CANopen EDS")
    } else {
        Diagnostic::error("no-objects", "the file describes no CANopen objects")
            .with_help("a CANopen EDS has sections such as [1000] and [1018sub1]")
    }
}

impl IniFile<'_> {
    /// Holds the three lists of objects, if the file has any, against its sections.
    fn check_lists(
        &mut self,
        blocks: &Blocks<'_>,
        present: &BTreeMap<u16, Range<usize>>,
        description: &Description,
    ) {
        let lists: Vec<Section> = (0..3)
            .map(|n| self.section(under(blocks, Heading::List(n))))
            .collect();
        if lists.iter().all(|list| list.keys.is_empty()) {
            return;
        }
        let listed: BTreeMap<_, _> = lists.iter().flat_map(Section::listed_indices).collect();
        for (index, span) in listed.range(FIRST_OBJECT..) {
            if !present.contains_key(index) && !description.objects.contains_key(index) {
                let message = format!("{index:04X}h is listed but has no section");
                self.warn("missing-object", span, message);
            }
        }
        for (index, span) in present
            .iter()
            .filter(|(index, _)| !listed.contains_key(index))
        {
            let message = format!("{index:04X}h is in no list of objects; it is read all the same");
            self.warn("unlisted-object", span, message);
        }
    }

    /// Warns of sections that stand for entries which are not read.
    fn check_unread(&mut self, blocks: &Blocks<'_>) {
        for block in under(blocks, Heading::Malformed) {
            let message = format!(
                "[{}] names no index and sub-index; it is ignored",
                block.name
            );
            self.warn("bad-section", &block.header, message);
        }
        let channels = self.section(under(blocks, Heading::DynamicChannels));
        let count = channels.get("NrOfSeg");
        if !channels.keys.is_empty() && count.and_then(|key| literal::number(&key.value)) != Some(0)
        {
            let message = "dynamic channels are not expanded; add their objects in YAML";
            self.warn("not-expanded", &channels.header, message);
        }
    }
}
