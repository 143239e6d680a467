//! The reference page, as an independent Markdown parser reads it.

use canopen_codegen::{Description, Loader};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::{bundled, fixture::EVERY_KEY};

fn parse(page: &str) -> Parser<'_> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_MATH
        | Options::ENABLE_GFM;
    Parser::new_ext(page, options)
}

/// The text of each cell, for all rows of all tables.
fn rows(page: &str) -> Vec<Vec<String>> {
    let (mut rows, mut row, mut cell) = (Vec::new(), Vec::new(), String::new());
    for event in parse(page) {
        match event {
            Event::Start(Tag::TableCell) => cell.clear(),
            Event::Text(text) | Event::Code(text) => cell += &text,
            Event::End(TagEnd::TableCell) => row.push(cell.clone()),
            Event::End(TagEnd::TableRow | TagEnd::TableHead) => rows.push(std::mem::take(&mut row)),
            _ => {}
        }
    }
    rows
}

/// Checks that each entry has a row that shows its name as the description gives it.
pub fn assert_whole(description: &Description) {
    let rows = rows(&description.to_markdown());
    let shown: std::collections::HashSet<_> = rows.iter().map(|row| &row[..2]).collect();
    for entry in description.entries() {
        let name = canopen_codegen::printable(&entry.name);
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        let row = [entry.address.to_string(), name];
        assert!(shown.contains(&row[..]), "{}: {row:?}", description.name);
    }
}

fn pump() -> Description {
    Loader::new()
        .load_text("a.yaml", EVERY_KEY)
        .unwrap()
        .description
}

#[test]
fn the_page_shows_all_that_the_file_says() {
    insta::assert_snapshot!("every-key", pump().to_markdown());
}

#[test]
fn the_bundled_devices_show_every_entry_and_every_doubt() {
    for description in bundled::all() {
        assert_whole(&description);
        let rows = rows(&description.to_markdown());
        for entry in description.entries() {
            let address = entry.address.to_string();
            for (kind, note) in [
                ("Corrected", &entry.corrected),
                ("Unverified", &entry.unverified),
            ] {
                let Some(note) = note else { continue };
                let own = rows.iter().filter(|row| row[0].contains(&address));
                let own: Vec<_> = own.map(|row| row.join(" ")).collect();
                let places = own.iter().filter(|row| row.contains(note.reason.trim()));
                assert!(
                    places.count() >= 2,
                    "{address}: in the list and in its own row"
                );
                assert!(own.last().unwrap().contains(kind), "{address}");
            }
        }
    }
}

/// `text` in every place of a description that takes free text.
fn filled_with(text: &str) -> Description {
    let mut pump = pump();
    let some = || Some(text.to_owned());
    let device = &mut pump.device;
    (device.vendor, device.product, device.order_code) = (some(), some(), some());
    (device.description, device.manual, device.variant) = (some(), some(), some());
    (device.firmware, pump.commissioning.node_name) = (some(), some());
    pump.communication.node_id.as_mut().unwrap().note = some();
    for object in pump.objects.values_mut() {
        (object.name, object.description) = (text.into(), some());
        for entry in &mut object.entries {
            (entry.name, entry.description, entry.section) = (text.into(), some(), some());
            entry.default = some().map(canopen_codegen::model::Value::Text);
            entry
                .unit
                .iter_mut()
                .for_each(|unit| unit.symbol = text.into());
            for note in entry.corrected.iter_mut().chain(&mut entry.unverified) {
                (note.reason, note.section) = (text.into(), some());
            }
        }
    }
    let mut named = pump.types["Valve"].clone();
    named.description = some();
    if let canopen_codegen::model::TypeKind::Enum(values) = &mut named.kind {
        (values[0].name, values[0].description) = (text.into(), some());
    }
    pump.types.insert(format!("Z{text}"), named);
    for fault in &mut pump.faults {
        (fault.name, fault.label, fault.description, fault.remedy) =
            (text.into(), some(), some(), some());
    }
    (pump.presets[0].name, pump.presets[0].description) = (text.into(), some());
    pump.layouts[0].description = some();
    pump
}

#[test]
fn vendor_text_adds_no_markup() {
    let structure = |page: &str| -> Vec<String> {
        let markup = parse(page).filter_map(|event| match event {
            Event::Text(_) => None,
            Event::Code(_) => Some("code".into()),
            other => Some(format!("{other:?}")),
        });
        markup.collect()
    };
    let plain = structure(&filled_with("plain").to_markdown());
    for text in [
        "<script>alert(1)</script> <!-- &lt;",
        "[a](http://b) ![c](d) <http://e> [^1] [x]: y",
        "a | b \\| c \\",
        "**a** _b_ `c` ~~d~~ $e$ $$f$$",
        "a\n\n# b\r\n- c\n```\n    d",
        "# a #",
        "a {#id .class}",
        "> [!NOTE]",
        "1. a",
        "1) a",
        "- [ ] a",
        "---",
        "___",
        "===",
        "\u{1B}[2J\u{202E}",
    ] {
        let description = filled_with(text);
        let page = description.to_markdown();
        assert_eq!(structure(&page), plain, "{text}");
        assert!(!page.contains(['\u{1B}', '\u{202E}', '\r']), "{text}");
        assert_whole(&description);
    }
    // GitHub also makes links of bare addresses, which this parser does not.
    let page = filled_with("http://a.example www.b.example").to_markdown();
    assert!(!page.contains("http://") && !page.contains("www."));
}
