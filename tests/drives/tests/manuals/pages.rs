//! The pages in docs/drives against the YAML.

use std::fs;

use canopen_codegen::Description;
use canopen_codegen::model::{Entry, Fault, Note};

use crate::facts::load;

/// Each bundled drive with the text of its page.
fn pages() -> impl Iterator<Item = (Description, String)> {
    canopen_devices::DESCRIPTIONS.iter().map(|drive| {
        let page = drive.file_name.replace(".yaml", ".md");
        let page = format!("{}/../../docs/drives/{page}", env!("CARGO_MANIFEST_DIR"));
        let text = fs::read_to_string(page).unwrap();
        (load(drive.name), text.replace("\r\n", "\n"))
    })
}

/// An index and what follows it, such as `:02`; or with no index, the name of a fault.
type Subject = (Option<u16>, String);

/// A Markdown table with one row for each reason.
fn table(
    drive: &Description,
    of_entry: fn(&Entry) -> &Option<Note>,
    of_fault: fn(&Fault) -> &Option<Note>,
) -> String {
    let mut marked: Vec<(&Note, Subject)> = Vec::new();
    for object in drive.objects.values() {
        let members = object.entries.iter().filter(|entry| entry.address.sub > 0);
        for entry in &object.entries {
            let Some(note) = of_entry(entry) else {
                continue;
            };
            let is_whole = members.clone().all(|e| of_entry(e) == of_entry(entry));
            let sub = (!is_whole).then(|| format!(":{:02X}", entry.address.sub));
            marked.push((note, (Some(object.index), sub.unwrap_or_default())));
        }
    }
    for fault in &drive.faults {
        let name = || format!("Error {}", fault.number.unwrap());
        let subject = || (None, fault.label.clone().unwrap_or_else(name));
        marked.extend(of_fault(fault).as_ref().map(|note| (note, subject())));
    }

    let mut table = "| Entry | Reason | Section |\n|---|---|---|\n".to_owned();
    while let Some(&(first, _)) = marked.first() {
        let row = marked.extract_if(.., |(note, _)| note.reason == first.reason);
        let (notes, subjects): (Vec<_>, Vec<_>) = row.unzip();
        let mut sections: Vec<_> = notes.iter().filter_map(|n| n.section.as_deref()).collect();
        sections.dedup();
        let (reason, sections) = (&first.reason, sections.join(", "));
        table += &format!("| {} | {reason} | {sections} |\n", in_runs(subjects));
    }
    table
}

/// The subjects, with three or more neighbours as `1400h:01 to 1403h:01`.
fn in_runs(mut subjects: Vec<Subject>) -> String {
    subjects.dedup();
    let name = |(index, rest): &Subject| match index {
        Some(index) => format!("{index:04X}h{rest}"),
        None => rest.clone(),
    };
    let runs = subjects.chunk_by(|a, b| a.1 == b.1 && a.0.map(|index| index + 1) == b.0);
    let runs = runs.flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{} to {}", name(first), name(last))],
        _ => run.iter().map(name).collect(),
    });
    runs.collect::<Vec<_>>().join(", ")
}

#[test]
fn each_lists_exactly_the_corrected_and_unverified_entries() {
    let mut stale = String::new();
    for (drive, page) in pages() {
        let corrected = table(&drive, |e| &e.corrected, |f| &f.corrected);
        let unverified = table(&drive, |e| &e.unverified, |f| &f.unverified);
        let end =
            format!("## Corrected entries\n\n{corrected}\n## Unverified entries\n\n{unverified}");
        if !page.ends_with(&end) {
            stale += &format!("The page of {} should end in:\n\n{end}\n", drive.name);
        }
    }
    assert!(stale.is_empty(), "{stale}");
}

#[test]
fn each_says_where_the_description_comes_from() {
    for (drive, page) in pages() {
        let untested = "has not been tested with a real drive";
        for words in ["model-labelled", untested, "\n## Unusual behaviour\n"] {
            assert!(page.contains(words), "{}: {words}", drive.name);
        }
        assert!(
            page.contains(&format!("`{}`", drive.name)),
            "{}",
            drive.name
        );
    }
}
