//! Every file, loaded once.

use std::{env, fs, path::PathBuf, sync::LazyLock};

use canopen_codegen::{Loaded, Loader};

pub static CORPUS: LazyLock<Vec<(PathBuf, Loaded)>> = LazyLock::new(|| {
    let shared = env::var_os("CANOPEN_SHARED").expect("CANOPEN_SHARED is not set");
    let files = fs::read_dir(PathBuf::from(shared).join("corpus/files")).unwrap();
    let loaded = files.map(|file| {
        let path = file.unwrap().path();
        let loaded = Loader::new().load(&path).unwrap();
        (path, loaded)
    });
    let all: Vec<_> = loaded.collect();
    assert_eq!(all.len(), 124);
    all
});

/// The one file whose name has `part` in it.
#[track_caller]
pub fn file(part: &str) -> &'static Loaded {
    let named = CORPUS
        .iter()
        .filter(|(path, _)| path.file_name().unwrap().to_string_lossy().contains(part));
    let named: Vec<_> = named.collect();
    assert_eq!(named.len(), 1, "{part}");
    &named[0].1
}
