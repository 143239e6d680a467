//! A file saved or typed in another way reads the same as the clean one.

use canopen_codegen::Loader;
use encoding_rs::{GBK, WINDOWS_1252};

use crate::sample::*;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Each way in which an editor, a checkout or a device stores `clean`.
fn saved(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let clean = &clean.replace("\r\n", "\n");
    let marked = format!("\u{FEFF}{clean}");
    let ends = ["\n", "\r\n", "\r"].into_iter().cycle();
    let mixed: String = clean.lines().zip(ends).flat_map(<[_; 2]>::from).collect();
    let lines = |edit: fn(&str) -> String| clean.lines().map(edit).collect::<String>().into();
    let (first, second) = clean.split_at(clean.find('°').unwrap());
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("two marks", format!("\u{FEFF}{marked}").into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 LE with no mark", utf16(clean, u16::to_le_bytes)),
        ("UTF-16 BE with no mark", utf16(clean, u16::to_be_bytes)),
        ("Windows-1252", WINDOWS_1252.encode(clean).0.into()),
        (
            "two encodings",
            [first.as_bytes(), &WINDOWS_1252.encode(second).0].concat(),
        ),
        ("CRLF", clean.replace('\n', "\r\n").into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("CR CR LF", clean.replace('\n', "\r\r\n").into()),
        ("mixed line ends", mixed.into()),
        ("no last line end", clean.trim_end().into()),
        ("blank lines on top", format!("\n \n{clean}").into()),
        ("Ctrl-Z", format!("{clean}\x1A").into()),
        ("padding", format!("{clean}\0\0\0\0").into()),
        ("indented", lines(|line| format!("\t {line}\n"))),
        ("trailing blanks", lines(|line| format!("{line} \t\n"))),
        ("double spacing", lines(|line| format!("{line}\n\n"))),
    ]
}

fn assert_same(name: &str, clean: &str, ways: Vec<(&str, Vec<u8>)>) {
    let strict = Loader::new().strict(true);
    let clean = strict.load_text(name, clean).unwrap().description;
    for (way, bytes) in ways {
        let loaded = strict.load_text(name, bytes).expect(way);
        assert_eq!(loaded.description, clean, "{way}");
    }
}

#[test]
fn an_eds_saved_in_any_way() {
    assert_same("pump.eds", PUMP, saved(PUMP));
}

#[test]
fn an_eds_typed_in_any_way() {
    let each = |edit: fn(&str, &str) -> String| {
        let lines = PUMP.lines().map(|line| match line.split_once('=') {
            Some((key, value)) => edit(key, value) + "\n",
            None => format!("{line}\n"),
        });
        lines.collect::<String>().into_bytes()
    };
    let headers = |edit: fn(&str) -> String| {
        let lines = PUMP.lines().map(|line| match line.starts_with('[') {
            true => edit(line) + "\n",
            false => format!("{line}\n"),
        });
        lines.collect::<String>().into_bytes()
    };
    let unix = PUMP.replace("\r\n", "\n");
    let reversed: Vec<_> = unix.rsplit("\n\n").collect();
    let ways = vec![
        (
            "upper keys",
            each(|k, v| format!("{}={v}", k.to_uppercase())),
        ),
        (
            "lower keys",
            each(|k, v| format!("{}={v}", k.to_lowercase())),
        ),
        ("spaces", each(|k, v| format!("{k} = {v}"))),
        ("tabs", each(|k, v| format!("{k}\t=\t{v}"))),
        (
            "no-break spaces",
            each(|k, v| format!("{k}\u{A0}=\u{A0}{v}")),
        ),
        ("spaced keys", PUMP.replace("Value=", " Value=").into()),
        ("upper headers", headers(str::to_uppercase)),
        ("lower headers", headers(str::to_lowercase)),
        (
            "padded headers",
            headers(|h| h.replace('[', "[ ").replace(']', " ]")),
        ),
        (
            "commented headers",
            headers(|h| format!("{h} ; see [1] = x")),
        ),
        ("0X", PUMP.replace("0x", "0X").into()),
        ("upper access", PUMP.replace("=rw", "=RW").into()),
        ("sections reversed", reversed.join("\n").into()),
    ];
    assert_same("pump.eds", PUMP, ways);
}

#[test]
fn a_title_line_is_dropped_with_a_warning() {
    for title in ["Pump data sheet, issue 3", "<draft>", "rev=3"] {
        let loaded = load(format!("{title}\n{PUMP}"));
        assert_eq!(loaded.description, load(PUMP).description);
        assert_eq!(loaded.codes(), ["stray-line"]);
    }
}

#[test]
fn the_text_decides_where_the_extension_does_not() {
    for name in ["pump.EDS", "pump.dcf", "pump.txt", "pump", "pump.xdd"] {
        let loaded = Loader::new().load_text(name, PUMP).unwrap();
        assert_eq!(loaded.description, load(PUMP).description, "{name}");
    }
}

#[test]
fn another_code_page_is_not_guessed_in_silence() {
    let text = PUMP.replace("Gain", "增益系数").replace(['ü', '°'], "");
    let loaded = load(GBK.encode(&text).0);
    assert_eq!(loaded.codes(), ["odd-encoding"]);
    assert_eq!(loaded.at(0x2001, 0).name, "增益系数");
    let line = text.lines().position(|line| line.contains('增')).unwrap() + 1;
    assert_eq!(loaded.warnings.iter().next().unwrap().line(), Some(line));
    assert_eq!(
        loaded.at(0x2001, 0).default,
        load(PUMP).at(0x2001, 0).default
    );

    let german = PUMP.replace("Gain", "Größe à 5 µm²");
    let loaded = load(WINDOWS_1252.encode(&german).0);
    assert_eq!(loaded.at(0x2001, 0).name, "Größe à 5 µm²");
    assert!(loaded.warnings.is_empty());
}

#[cfg(feature = "xml")]
#[test]
fn an_xdd_saved_or_typed_in_any_way() {
    let edit = |from, to| PUMP_XDD.replace(from, to).into_bytes();
    let prefixed = PUMP_XDD
        .replace("<CANopen", "<co:CANopen")
        .replace("</CANopen", "</co:CANopen")
        .replace("xmlns=", "xmlns:co=");
    let mut ways = saved(PUMP_XDD);
    ways.extend([
        ("one line", PUMP_XDD.replace(['\r', '\n'], "").into()),
        ("single quotes", edit("\"", "'")),
        ("spaces", edit("=\"", " = \"")),
        ("a namespace prefix", prefixed.into()),
        (
            "no declaration",
            PUMP_XDD.split_once("?>").unwrap().1.into(),
        ),
        ("character references", edit("°", "&#176;")),
        ("CDATA", edit(">DP 20<", "><![CDATA[DP 20]]><")),
        (
            "a comment in text",
            edit(">DP 20<", "><!-- a -->DP<!-- b --> 20<"),
        ),
        ("wrapped text", edit(">DP 20<", ">\n  DP 20\n<")),
        ("another case", edit("PDOmapping", "pdoMapping")),
        ("0x in an index", edit("index=\"", "index=\"0x")),
        ("a document type", edit("?>", "?><!DOCTYPE a>")),
    ]);
    assert_same("pump.xdd", PUMP_XDD, ways);
}

#[cfg(feature = "xml")]
#[test]
fn an_xdd_is_read_in_the_code_page_that_it_declares() {
    let text = PUMP_XDD.replace("utf-8", "GBK").replace("Gain", "增益系数");
    let loaded = load(GBK.encode(&text).0);
    assert_eq!(loaded.at(0x2001, 0).name, "增益系数");
    assert!(loaded.warnings.is_empty());
}

#[test]
fn a_stray_byte_does_not_garble_its_line() {
    let named = |name: &[u8]| {
        let loaded = load([b"[2000]\nDataType=5\nAccessType=ro\nParameterName=", name].concat());
        loaded.at(0x2000, 0).name.clone()
    };
    assert_eq!(named(b"K\xC3\xBChler in \xB0C"), "Kühler in °C");
    // The last two bytes happen to be UTF-8.
    assert_eq!(named(b"\x84Fu\xDF\x93"), "„Fuß“");
}
