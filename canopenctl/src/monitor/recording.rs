//! The file of `--record`.

use std::{fs::File, io::Write, path::Path, time::Duration};

use canopen_runtime::{Frame, protocol::candump::Record};

use crate::{
    failure::Outcome,
    output::{spare_inputs, unwritable},
};

/// A candump log that is whole after every frame. Without a path it keeps nothing.
pub struct Recording<'a> {
    file: Option<(&'a Path, File)>,
    interface: &'a str,
}

impl<'a> Recording<'a> {
    pub fn create(path: Option<&'a Path>, interface: &'a str) -> Outcome<Self> {
        path.map_or(Ok(()), spare_inputs)?;
        let create = |path| match File::create(path) {
            Ok(file) => Ok((path, file)),
            Err(cause) => Err(unwritable(path, &cause)),
        };
        let file = path.map(create).transpose()?;
        Ok(Self { file, interface })
    }

    pub fn add(&mut self, time: Duration, frame: Frame) -> Outcome {
        let Some((path, file)) = &mut self.file else {
            return Ok(());
        };
        let interface = self.interface;
        let line = format!(
            "{}\n",
            Record {
                time,
                interface,
                frame
            }
        );
        file.write_all(line.as_bytes())
            .map_err(|cause| unwritable(path, &cause))
    }
}
