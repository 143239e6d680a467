//! The JSON Schema of the format, made from the types that read it.
//!
//! It is committed as schema/device.schema.json, so that no user's build needs `schemars`. It
//! must accept every valid file as an editor's YAML reader sees it, to which `0x6040` is a
//! number, `6040h` a text and `off` perhaps a boolean.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, generate::SchemaSettings, json_schema};

use super::{
    At, Bounded, EmergencyCode, EntryAddress, File, Form, Int, Key, List, Literal, Map, Run, Scale,
    Target, Text, VERSION, Vocabulary, Word,
};

const NUMBER: &str = "[+-]?[0-9][0-9A-Fa-fXxOo_]*[Hh]?|[+-]?[0-9A-Fa-f][0-9A-Fa-f_]*[Hh]";
const INDEX: &str = "0[Xx][0-9A-Fa-f_]+|[0-9A-Fa-f_]+[Hh]";
/// A sub-index as messages print it.
const PRINTED: &str = "[0-9A-Fa-f]{2}";

fn run_of(end: &str) -> String {
    format!(r"({end})( *\.\. *({end}))?")
}

/// A number in `range`, or a text that matches `pattern`.
fn number_or(pattern: &str, (low, high): (i128, i128)) -> Schema {
    json_schema!({
        "type": ["integer", "string"],
        "minimum": low,
        "maximum": high,
        "pattern": format!("^({pattern})$"),
    })
}

/// A key with nothing after it stands for an empty map or list.
pub(crate) fn or_nothing(schema: &mut Schema) {
    if schema.get("required").is_none() {
        schema.insert("type".into(), ["object", "null"].as_slice().into());
    }
}

macro_rules! schemas {
    ($([$($parameters:tt)*] $name:ty: |$generator:pat_param| $schema:expr;)*) => {$(
        impl<$($parameters)*> JsonSchema for $name {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                std::any::type_name::<Self>().into()
            }

            fn json_schema($generator: &mut SchemaGenerator) -> Schema {
                $schema
            }
        }
    )*};
}

schemas! {
    [T: JsonSchema] At<T>: |generator| generator.subschema_for::<T>();
    [T: JsonSchema] Key<T>: |generator| generator.subschema_for::<T>();
    [T: JsonSchema] List<T>: |generator| json_schema!({
        "type": ["array", "null"],
        "items": generator.subschema_for::<T>(),
    });
    // Editors differ in how they spell a number that is a key, so keys are not judged.
    [K, V: JsonSchema] Map<K, V>: |generator| json_schema!({
        "type": ["object", "null"],
        "additionalProperties": generator.subschema_for::<V>(),
    });
    [S: JsonSchema, L: JsonSchema] Form<S, L>: |generator| json_schema!({
        "anyOf": [generator.subschema_for::<S>(), generator.subschema_for::<L>()],
    });
    [T: Vocabulary] Word<T>: |_| json_schema!({"enum": T::keywords()});
    [T: Bounded] Int<T>: |_| number_or(NUMBER, T::RANGE);
    [T: Bounded] Run<T>: |_| number_or(&run_of(NUMBER), T::RANGE);
    [] EntryAddress: |_| number_or(&format!("({INDEX})(:({NUMBER}|{PRINTED}))?"), u16::RANGE);
    [] Target: |_| number_or(&format!("{}(:({}|{PRINTED}))?", run_of(INDEX), run_of(NUMBER)), u16::RANGE);
    [] EmergencyCode: |_| number_or(NUMBER, u16::RANGE);
    [] Scale: |_| json_schema!({"type": ["number", "string"]});
    [] Literal: |_| json_schema!({"type": ["string", "number", "boolean"]});
    [] Text: |_| json_schema!({"type": ["string", "number", "boolean"]});
}

#[cfg(feature = "machine")]
schemas! {
    [T: JsonSchema] super::OneOrMore<T>: |generator| Form::<T, List<T>>::json_schema(generator);
}

/// Fails unless `committed`, the text of schema/`file`, is the schema of `T`.
pub(crate) fn assert_current<T: JsonSchema>(title: &str, file: &str, committed: &str) {
    // Draft 7 is what editors know best.
    let generator = SchemaSettings::draft07().into_generator();
    let mut schema = generator.into_root_schema_for::<T>();
    schema.insert("title".into(), title.into());
    schema.pointer_mut("/properties/version").unwrap()["const"] = VERSION.into();
    let current = serde_json::to_string_pretty(&schema).unwrap() + "\n";
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        let path = format!("{}/schema/{file}", env!("CARGO_MANIFEST_DIR"));
        return std::fs::write(path, current).unwrap();
    }
    // Compared as JSON, since Git may change line ends and a feature of serde_json the order.
    let parse = |text| serde_json::from_str::<serde_json::Value>(text).ok();
    assert!(
        parse(committed) == parse(&current),
        "the schema is stale; run `UPDATE_SCHEMA=1 cargo test -p canopen-codegen --features machine --lib schema`"
    );
}

#[test]
fn the_committed_schema_is_current() {
    let title = "CANopen device description";
    assert_current::<File>(title, "device.schema.json", crate::yaml::SCHEMA);
}
