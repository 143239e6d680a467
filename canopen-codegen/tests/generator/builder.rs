//! `Builder`, as a build script uses it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use canopen_codegen::{Builder, DeviceFile, Error};
use tempfile::TempDir;

use crate::eds;

struct Project(TempDir);

impl Project {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.0.path().join(name);
        fs::write(&path, text).unwrap();
        path
    }

    fn clean_eds(&self, name: &str) -> PathBuf {
        self.file(name, &eds(&[(0x2000, "Speed")]))
    }

    fn sloppy_eds(&self) -> PathBuf {
        self.file(
            "sloppy.eds",
            &(eds(&[(0x2000, "Speed")]) + "DefaultValue=4x0\n"),
        )
    }

    fn out(&self) -> PathBuf {
        self.0.path().join("out")
    }

    fn builder(&self) -> Builder {
        Builder::new().out_dir(self.out())
    }

    fn modules(&self) -> Vec<String> {
        let files = fs::read_dir(self.out()).into_iter().flatten();
        let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> = names.collect();
        names.sort();
        names
    }

    /// The standard output and error of [`build_script`] for `device`, run as Cargo would.
    fn build(&self, device: &Path, out_dir: Option<PathBuf>) -> (String, String) {
        let output = Command::new(env::current_exe().unwrap())
            .args([
                "builder::build_script",
                "--exact",
                "--ignored",
                "--nocapture",
                "--quiet",
            ])
            .env("BUILD_SCRIPT_DEVICE", device)
            .env_remove("OUT_DIR")
            .envs(out_dir.map(|folder| ("OUT_DIR", folder)))
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (text(output.stdout), text(output.stderr))
    }
}

#[test]
#[ignore = "the other tests run it as a process of its own, to see what it prints"]
fn build_script() -> Result<(), Error> {
    let device = env::var_os("BUILD_SCRIPT_DEVICE");
    device
        .into_iter()
        .try_for_each(|path| Builder::new().device(path).generate())
}

#[cfg(feature = "yaml")]
#[test]
fn only_the_layout_differs_between_out_dir_and_a_chosen_folder() {
    use canopen_codegen::{Description, rust};

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/generated/descriptions");
    for name in ["pump", "hostile-text", "every-type"] {
        let (project, device) = (Project::new(), folder.join(format!("{name}.yaml")));
        let module = project.out().join(name.replace('-', "_") + ".rs");
        let formatted = rust::generate(&Description::load(&device).unwrap());

        project.build(&device, Some(project.out()));
        let plain = fs::read_to_string(&module).unwrap();
        assert!(rust::is_current(&plain, &formatted), "{plain}");

        project.builder().device(&device).generate().unwrap();
        assert_eq!(fs::read_to_string(&module).unwrap(), formatted);
    }
}

#[test]
fn each_device_is_a_module_named_after_its_file_or_as_chosen() {
    let project = Project::new();
    let builder = project
        .builder()
        .device(project.clean_eds("EPOS4 (rev. 2).eds"));
    let builder = builder.device(project.clean_eds("402.EDS"));
    let builder = builder.device(project.clean_eds("mod.dcf"));
    let chosen = DeviceFile::new(project.clean_eds("x.eds")).module("gripper");
    builder.device(chosen).generate().unwrap();
    assert_eq!(
        project.modules(),
        ["_402.rs", "epos4_rev_2.rs", "gripper.rs", "mod_.rs"]
    );
}

#[test]
fn a_module_name_must_be_an_identifier() {
    let project = Project::new();
    for name in ["", "my-drive", "../up", "fn", "1st", "Drive"] {
        let file = DeviceFile::new(project.clean_eds("a.eds")).module(name);
        let error = project.builder().device(file).generate().unwrap_err();
        assert_eq!(error.code(), "bad-module-name", "{name}");
    }
}

#[test]
fn two_devices_cannot_share_a_module() {
    let project = Project::new();
    let builder = project.builder().device(project.clean_eds("a-b.eds"));
    let error = builder
        .device(project.clean_eds("a b.eds"))
        .generate()
        .unwrap_err();
    assert_eq!(error.code(), "duplicate-module");
    assert!(error.to_string().contains("a-b.eds"), "{error}");
}

#[test]
fn output_is_rewritten_only_when_it_changed() {
    let project = Project::new();
    let builder = project.builder().device(project.clean_eds("a.eds"));
    let module = project.out().join("a.rs");
    builder.clone().generate().unwrap();
    let file = fs::File::options().write(true).open(&module).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    drop(file);

    project.file(
        "a.eds",
        &format!("; a comment\n{}", eds(&[(0x2000, "Speed")])),
    );
    builder.clone().generate().unwrap();
    let modified = fs::metadata(&module).unwrap().modified().unwrap();
    assert_eq!(modified, SystemTime::UNIX_EPOCH);

    project.file("a.eds", &eds(&[(0x2000, "Torque")]));
    builder.generate().unwrap();
    assert!(
        fs::read_to_string(&module)
            .unwrap()
            .contains("const TORQUE")
    );
}

#[test]
fn nothing_is_written_if_one_device_fails() {
    let project = Project::new();
    let builder = project.builder().device(project.clean_eds("a.eds"));
    let error = builder.device("absent.eds").generate().unwrap_err();
    assert!(error.to_string().contains("absent.eds"), "{error}");
    assert!(project.modules().is_empty());
}

#[test]
fn an_unwritable_folder_is_named() {
    let project = Project::new();
    let builder = Builder::new().out_dir(project.file("taken", ""));
    let error = builder
        .device(project.clean_eds("a.eds"))
        .generate()
        .unwrap_err();
    assert!(error.to_string().contains("taken"), "{error}");
}

#[test]
fn strict_turns_a_warning_into_an_error() {
    let project = Project::new();
    let builder = project.builder().device(project.sloppy_eds());
    let error = builder.clone().strict(true).generate().unwrap_err();
    assert!(error.to_string().contains("error[bad-value]"), "{error}");
    builder.generate().unwrap();
}

#[test]
fn strict_still_builds_valid_yaml_that_is_only_doubted() {
    let project = Project::new();
    let yaml = "version: 1\nfaults:\n  - {code: 3210, name: Overvoltage}\n";
    let file = project.file("doubted.yaml", yaml);
    let loaded = canopen_codegen::Loader::new().strict(true).load(&file);
    let warnings = loaded.unwrap().warnings;
    assert!(warnings.iter().any(|found| found.code() == "unmarked-hex"));
    project
        .builder()
        .device(file)
        .strict(true)
        .generate()
        .unwrap();
}

#[test]
fn warnings_reach_cargo_with_file_and_line() {
    let project = Project::new();
    let (printed, _) = project.build(&project.sloppy_eds(), Some(project.out()));
    let mut warnings = printed
        .lines()
        .filter(|line| line.starts_with("cargo:warning="));
    assert!(
        warnings.any(|line| line.contains("sloppy.eds:8") && line.contains("bad-value")),
        "{printed}"
    );
    assert_eq!(project.modules(), ["sloppy.rs"]);
}

#[test]
fn returned_from_main_an_error_prints_readably() {
    let project = Project::new();
    let (_, message) = project.build(&project.file("empty.eds", ""), Some(project.out()));
    assert!(message.starts_with("Error: \nerror["), "{message}");
    assert!(
        message.contains("empty.eds") && !message.contains('{'),
        "{message}"
    );
}

#[test]
fn outside_a_build_script_a_folder_must_be_chosen() {
    let project = Project::new();
    let (_, message) = project.build(&project.clean_eds("a.eds"), None);
    assert!(message.contains("`Builder::out_dir`"), "{message}");
}

#[cfg(feature = "yaml")]
#[test]
fn cargo_watches_every_file_that_was_read() {
    let project = Project::new();
    let base = project.clean_eds("vendor.eds");
    let middle = project.file("middle.yaml", "version: 1\nname: m\nbase: vendor.eds\n");
    let top = project.file("top.yaml", "version: 1\nname: t\nbase: middle.yaml\n");
    let (printed, _) = project.build(&top, Some(project.out()));
    let watched = printed
        .lines()
        .filter_map(|line| line.strip_prefix("cargo:rerun-if-changed="));
    assert_eq!(
        watched.map(Path::new).collect::<Vec<_>>(),
        [top, middle, base]
    );
}

#[cfg(feature = "yaml")]
#[test]
fn a_revision_has_only_its_own_entries() {
    let project = Project::new();
    let pump = DeviceFile::new("../tests/generated/descriptions/pump.yaml");
    let old = pump.clone().revision("1.0").module("old");
    project
        .builder()
        .device(pump.clone())
        .device(old)
        .generate()
        .unwrap();
    let has_dry = |file| {
        fs::read_to_string(project.out().join(file))
            .unwrap()
            .contains("const DRY")
    };
    assert_eq!((has_dry("old.rs"), has_dry("pump.rs")), (false, true));

    let error = project
        .builder()
        .device(pump.revision("3.0"))
        .generate()
        .unwrap_err();
    assert!(
        error.to_string().contains("there is no revision `3.0`"),
        "{error}"
    );
}

#[test]
fn a_module_is_replaced_in_one_step() {
    let folder = tempfile::tempdir().unwrap();
    let [module, link] = ["pump.rs", "link"].map(|name| folder.path().join(name));
    fs::write(&module, "old").unwrap();
    fs::hard_link(&module, &link).unwrap();
    let builder = Builder::new().device("tests/reading/pump.eds");
    builder.out_dir(folder.path()).generate().unwrap();

    // The old file was never opened for writing, so no failure could have cut it short.
    assert_eq!(fs::read_to_string(link).unwrap(), "old");
    assert!(fs::read_to_string(module).unwrap().contains("Device"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}
