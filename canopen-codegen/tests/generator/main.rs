//! Names, generated source and the builder. What the source does is tested in `tests/generated`.

#![cfg(test)]

mod builder;
mod names;
mod source;

use canopen_codegen::{Description, Loader};

/// An EDS with a `u16` variable of this name at each index.
fn eds(variables: &[(u16, &str)]) -> String {
    let mut text = format!(
        "[ManufacturerObjects]\nSupportedObjects={}\n",
        variables.len()
    );
    for (position, (index, _)) in (1..).zip(variables) {
        text += &format!("{position}=0x{index:04X}\n");
    }
    for (index, name) in variables {
        text += &format!("[{index:04X}]\nParameterName={name}\nDataType=0x0006\nAccessType=rw\n");
    }
    text
}

fn load(file_name: &str, text: &str) -> Description {
    Loader::new()
        .load_text(file_name, text)
        .unwrap()
        .description
}
