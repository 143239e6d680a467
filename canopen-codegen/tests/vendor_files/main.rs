//! The public descriptions in `$CANOPEN_SHARED/corpus/files` and `faults/real`, which are not part of the project.

#![cfg(all(test, feature = "xml"))]
#![cfg(test)]

mod corpus;
mod every_file;
mod oddities;
mod real;
mod standard_names;
