//! However a file is saved and typed, it reads the same.

use canopen_codegen::{Description, Loader};

use crate::fixture::{EVERY_KEY, load, refused};

fn read(bytes: impl AsRef<[u8]>) -> Description {
    Loader::new()
        .strict(true)
        .load_text("a.yaml", bytes)
        .unwrap()
        .description
}

fn encodings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let crlf = text.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{crlf}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        ("CRLF", crlf.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("UTF-8 with a BOM", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE with no BOM", utf16(&crlf, u16::to_le_bytes)),
    ]
}

#[test]
fn the_encoding_and_line_ends_change_nothing() {
    let clean = read(EVERY_KEY);
    for (name, bytes) in encodings(EVERY_KEY) {
        assert_eq!(read(bytes), clean, "{name}");
    }
}

#[test]
fn a_legacy_code_page_is_read_as_windows_1252_with_a_warning() {
    let bytes = EVERY_KEY.chars().map(|c| u8::try_from(c).unwrap());
    let loaded = Loader::new()
        .load_text("a.yaml", bytes.collect::<Vec<_>>())
        .unwrap();
    assert_eq!(loaded.description, read(EVERY_KEY));
    let found: Vec<_> = loaded
        .warnings
        .iter()
        .map(|own| (own.code(), own.line()))
        .collect();
    assert_eq!(found, [("odd-encoding", Some(6))]);
}

#[test]
fn a_markdown_fence_is_named() {
    let error = Loader::new()
        .load_text("a.yaml", "```yaml\nversion: 1\n```")
        .unwrap_err();
    assert!(
        error.to_string().contains("remove the Markdown fences"),
        "{error}"
    );
}

#[test]
fn an_error_keeps_its_line_in_every_encoding() {
    let text = "# °C\nversion: 1\n\nnmae: Müller\n";
    let clean = Loader::new().load_text("a.yaml", text).unwrap_err();
    assert!(clean.to_string().contains("a.yaml:4:1"), "{clean}");
    for (name, bytes) in encodings(text) {
        let error = Loader::new().load_text("a.yaml", bytes).unwrap_err();
        assert_eq!(error.diagnostics(), clean.diagnostics(), "{name}");
    }
}

#[test]
fn layout_changes_nothing() {
    let clean = read(EVERY_KEY);
    let deeper = EVERY_KEY.lines().map(|line| {
        let indent = line.len() - line.trim_start().len();
        format!("{}{line}  \n", " ".repeat(indent + 1))
    });
    for text in [
        format!("%YAML 1.1\n---\n{EVERY_KEY}...\n"),
        format!("\n\n---\n{EVERY_KEY}\n---\n"),
        EVERY_KEY.trim_end().to_owned(),
        EVERY_KEY.replace("0x", "0X"),
        // The folded description keeps its spaces, as YAML has it.
        deeper
            .collect::<String>()
            .replace("deliver  ", "deliver")
            .replace("minute.  ", "minute."),
    ] {
        assert_eq!(read(&text), clean, "{text}");
    }
}

#[test]
fn hex_is_typed_either_way() {
    let spelled = |index: &str, sub: &str, number: &str| {
        load(&format!(
            "objects: {{{index}: {{name: A, kind: array, type: u16, access: rw, entries: {{{sub}: {{max: {number}}}}}}}}}
presets: {{p: {{values: {{{index}:{sub}: {number}}}}}}}"
        ))
    };
    let clean = spelled("0x2A0B", "10", "255");
    assert_eq!(spelled("2A0Bh", "0Ah", "FFh"), clean);
    assert_eq!(spelled("2a0bH", "0xa", "0x00ff"), clean);
    assert_eq!(
        load("standard: {6040h..6041h: }"),
        load("standard: {'0x6040 .. 0x6041': {}}")
    );
}

#[test]
fn anchors_merges_and_json_are_yaml_too() {
    let clean = load(
        "objects: {0x2000: {name: A, type: u8, access: rw}, 0x2001: {name: B, type: u8, access: rw}}",
    );
    let merged = "objects: {0x2000: &a {name: A, type: u8, access: rw}, 0x2001: {<<: *a, name: B}}";
    assert_eq!(load(merged), clean);
    let json = r#"{"version": 1, "name": "test", "objects": {
        "0x2000": {"name": "A", "type": "u8", "access": "rw"},
        "0x2001": {"name": "B", "type": "u8", "access": "rw"}}}"#;
    assert_eq!(read(json), clean);
}

#[test]
fn what_a_word_processor_puts_in_is_named() {
    refused(
        "standard:\n\u{A0}\u{A0}0x6040: #!",
        "yaml-syntax: a no-break space (U+00A0) stands before this (replace it with a plain space)",
    );
    refused(
        "standard:\n  0x6081:\n    unit:\u{A0}rpm #!",
        "yaml-syntax: a no-break space (U+00A0) stands after this colon (replace it with a plain space)",
    );
    refused(
        "standard: {0x607A: {min: \u{2212}5}} #!",
        "invalid-value: type i32 takes a whole number, not `\u{2212}5` (write the minus as `-`)",
    );
}

#[test]
fn a_printed_sub_index_is_hex_only_where_it_cannot_be_decimal() {
    let array = "objects: {0x2000: {name: R, kind: array, type: u8, access: rw, \
                 entries: {1..16: {name: 'E{n}'}}}}";
    for (address, sub) in [("2000h:0C", 12), ("2000h:10", 10), ("2000h:10h", 16)] {
        let load = |body: &str| {
            let loaded = Loader::new().load_text("a.yaml", format!("version: 1\n{body}"));
            let loaded = loaded.unwrap();
            assert_eq!(loaded.warnings.len(), usize::from(address == "2000h:10"));
            loaded.description
        };
        let description = load(&format!("{array}\ndrive: {{homing_required: {address}}}"));
        let named = description.drive.unwrap().homing_required;
        assert_eq!(named.map(|at| at.sub), Some(sub), "{address}");

        let description = load(&format!(
            "{array}\ncorrect: {{{address}: {{role: command}}}}"
        ));
        let corrected = description.entries().filter(|entry| entry.role.is_some());
        assert_eq!(
            Vec::from_iter(corrected.map(|entry| entry.address.sub)),
            [sub]
        );
    }
    for address in ["0x2000:0C", "2000h:0A..10"] {
        let yaml = format!("version: 1\n{array}\ncorrect: {{{address}: {{role: command}}}}");
        let error = Loader::new().load_text("a.yaml", yaml).unwrap_err();
        assert!(error.to_string().contains("a whole number"), "{error}");
    }
}
