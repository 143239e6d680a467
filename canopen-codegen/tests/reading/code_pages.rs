//! Files that are neither Unicode nor Western.

use canopen_codegen::{
    Loaded, Loader,
    model::{Address, DataType::*},
    names::Names,
    rust,
};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};

use crate::sample::*;

const CHINESE: &[&str] = &["电机额定电流", "位置环增益", "速度环增益 Kvp", "状态"];

fn saved(names: &[&str], encoding: &'static Encoding) -> Vec<u8> {
    let entry =
        |(index, name)| format!("[{index:X}]\nParameterName={name}\nDataType=5\nAccessType=rw\n");
    let text: std::string::String = (0x2000..).zip(names).map(entry).collect();
    let (bytes, _, lossy) = encoding.encode(&text);
    assert!(!lossy);
    bytes.into_owned()
}

fn names(loaded: &Loaded) -> Vec<&str> {
    loaded.description.entries().map(|it| &*it.name).collect()
}

fn stated(encoding: &str, bytes: impl AsRef<[u8]>) -> Loaded {
    let loader = Loader::new().encoding(encoding);
    loader.load_text("pump.eds", bytes).unwrap()
}

#[test]
fn a_code_page_is_guessed_with_a_warning_or_stated_without() {
    for (encoding, label, written) in [
        (GBK, "gb2312", CHINESE),
        (
            BIG5,
            "cp950",
            &["馬達額定電流", "位置迴路增益", "功能", "編碼器解析度"],
        ),
        (
            SHIFT_JIS,
            "Shift-JIS",
            &["速度", "位置", "電流", "目標位置"],
        ),
        (
            SHIFT_JIS,
            "cp932",
            &["モータ定格電流", "ソフトリミット", "表示"],
        ),
        (
            EUC_KR,
            "EUC-KR",
            &["모터 정격 전류", "위치 루프 이득", "속도"],
        ),
        (
            WINDOWS_1251,
            "cp1251",
            &["Ток двигателя", "Скорость", "Положение"],
        ),
    ] {
        let guessed = load(saved(written, encoding));
        assert_eq!(names(&guessed), written);
        assert_eq!(guessed.codes(), ["odd-encoding"]);
        assert!(guessed.warnings.to_string().contains(encoding.name()));

        let stated = stated(label, saved(written, encoding));
        assert_eq!(stated.description, guessed.description);
        assert!(stated.warnings.is_empty(), "{}", stated.warnings);
    }
}

#[test]
fn western_text_is_never_taken_for_another() {
    for name in [
        "°C",
        "µs",
        "Größe",
        "äöüÄÖÜß",
        "min¯¹",
        "m³h",
        "±5°C",
        "„Maß“…",
        "Posição máxima",
        "«\u{A0}Été\u{A0}»",
        "Määrä ––––",
    ] {
        for written in [&[name][..], &[name; 30]] {
            let loaded = load(saved(written, WINDOWS_1252));
            assert_eq!(names(&loaded), written);
            assert!(loaded.warnings.is_empty(), "{}", loaded.warnings);
            assert!(loaded.at(0x2000, 0).aliases.is_empty());
        }
    }
}

#[test]
fn a_code_page_that_is_not_guessed_can_be_stated() {
    let polish = ["Prędkość", "Położenie"];
    assert_eq!(
        names(&stated("windows-1250", saved(&polish, WINDOWS_1250))),
        polish
    );

    for unstated in [
        saved(&["Wzmocnienie prądu"], WINDOWS_1250),
        saved(&polish, WINDOWS_1250),
        saved(&["Temp ℃"], GBK),
    ] {
        assert_eq!(load(unstated).codes(), ["odd-encoding"]);
    }

    let greek = saved(&["Ταχύτητα κινητήρα"], encoding_rs::WINDOWS_1253);
    assert!(load(&greek).warnings.to_string().contains("is garbled"));
    assert_eq!(names(&stated("windows-1253", greek)), ["Ταχύτητα κινητήρα"]);

    // These bytes are valid UTF-8 too.
    assert_eq!(names(&stated("GBK", saved(&["状态"], GBK))), ["状态"]);
}

#[test]
fn unicode_stays_unicode_whatever_is_stated() {
    let plain = saved(&["电机", "°C"], encoding_rs::UTF_8);
    assert_eq!(names(&stated("GBK", &plain)), ["电机", "°C"]);
    let marked = [b"\xEF\xBB\xBF", &*saved(&["°C"], encoding_rs::UTF_8)].concat();
    assert_eq!(names(&stated("GBK", marked)), ["°C"]);

    let added = section("2100", U8, "").replace("Entry 2100", "编码器");
    let mixed = load([saved(CHINESE, GBK), added.into()].concat());
    assert_eq!(names(&mixed), [CHINESE, &["编码器"]].concat());
}

#[test]
fn a_wrong_or_unknown_encoding_is_reported() {
    let loaded = stated("UTF-8", saved(CHINESE, GBK));
    assert_eq!(loaded.codes(), ["odd-encoding"]);
    assert!(
        loaded
            .warnings
            .to_string()
            .contains("this text is not UTF-8")
    );

    let refused = Loader::new()
        .encoding("chinois")
        .load_text("pump.eds", PUMP);
    assert_eq!(refused.unwrap_err().code(), "unknown-encoding");
}

#[test]
fn the_garbled_names_stay_as_deprecated_aliases() {
    let group = record(0x2100, &[(U8, "2"), (U8, "0"), (U8, "0")]);
    let group = group
        .replace("Record", "电机参数")
        .replace("Entry 2100sub1", "电流");
    let group = group.replace("Entry 2100sub2", "电流") + "PDOMapping=1\n";
    let mapping = record(0x1A00, &[(U8, "1"), (U32, "0x21000208")]);
    let bytes = [
        saved(CHINESE, GBK),
        GBK.encode(&(group + &mapping)).0.into(),
    ]
    .concat();

    let (garbled, right) = (stated("latin1", &bytes), load(&bytes));
    let [before, now] = [&garbled, &right].map(|it| Names::new(&it.description));
    for (address, name) in before.entries() {
        assert!(
            now.paths(address).any(|path| path == name.path()),
            "{name:?}"
        );
    }
    assert_eq!(before.pdos(), now.pdos());
    assert_eq!(now.entry(Address::new(0x2002, 0)).unwrap().path(), "KVP");
    let code = rust::generate(&right.description);
    assert!(code.contains("#[deprecated(note = \"renamed to `KVP`\")]"));
    assert!(code.contains("pub const EU_E_OOE_OAE_KVP:"), "{code}");
}
