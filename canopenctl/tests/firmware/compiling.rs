//! A program is compiled against revision A, and again once the bindings are those of B.
//!
//! The compiler is called directly, with the runtime that Cargo built for this test. A Cargo
//! project of its own would build every dependency a second time.

use std::{cmp::Reverse, env, fs, path::PathBuf, process::Command};

use crate::{Folder, Run};

/// Every name that B changes: a constant, a module, a member and the field of a PDO.
const RENAMED: &str = "
    node.write(pump::SPEED, 1500)?;
    let _: u8 = node.read(pump::motor::POLES)?;
    let _: fn(pump::Tpdo1) -> u16 = |pdo| pdo.speed;
    node.write(pump::RAMP_TIME, 100)?;";
const REMOVED: &str = "node.write(pump::PURGE_TIME, 1000)?;";
const RETYPED: &str = "let _: u16 = node.read(pump::DOSE)?;";

struct Project {
    folder: Folder,
    runtime: PathBuf,
}

impl Project {
    fn new() -> Self {
        let test = env::current_exe().unwrap();
        let built = fs::read_dir(test.parent().unwrap()).unwrap();
        let mut runtimes: Vec<_> = (built.map(|file| file.unwrap().path()))
            .filter(|path| {
                let name = path.file_name().unwrap().to_string_lossy();
                name.starts_with("libcanopen_runtime-") && name.ends_with(".rlib")
            })
            .collect();
        // Older ones may be stale, and any may be for other features or another compiler.
        runtimes.sort_by_key(|path| Reverse(path.metadata().unwrap().modified().unwrap()));
        let projects = runtimes.into_iter().map(|runtime| Self {
            folder: Folder::new(),
            runtime,
        });
        let mut usable = projects.filter(|p| p.rustc("pub use canopen_runtime::Node;").status == 0);
        usable.next().expect("canopen-runtime beside the test")
    }

    fn generate(&self, device: &str) {
        self.folder
            .run(&format!("generate {device} -o pump.rs"))
            .exits(0);
    }

    fn compile(&self, statements: &str) -> Run {
        self.rustc(&format!(
            "use canopen_runtime::{{Error, Node}};
            pub mod pump;
            pub fn run(node: &Node<pump::Device>) -> Result<(), Error> {{ {statements} Ok(()) }}"
        ))
    }

    fn rustc(&self, program: &str) -> Run {
        self.folder.write("program.rs", program);
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args([
            "program.rs",
            "--edition=2024",
            "--crate-type=lib",
            "--emit=metadata",
        ]);
        rustc.args(["--error-format=short", "--color=never"]);
        rustc.arg(format!(
            "--extern=canopen_runtime={}",
            self.runtime.display()
        ));
        rustc.arg(format!(
            "-Ldependency={}",
            self.runtime.parent().unwrap().display()
        ));
        self.folder.execute(&mut rustc)
    }

    #[track_caller]
    fn assert_refused(&self, statements: &str, words: &[&str]) {
        let messages = self.compile(statements).exits(1).err;
        for word in words {
            assert!(messages.contains(word), "{word}: {messages}");
        }
    }
}

#[test]
fn a_program_survives_renaming_but_not_removal_or_retyping() {
    let project = Project::new();
    project.generate("a.eds");
    let whole = project.compile(&[RENAMED, REMOVED, RETYPED].concat());
    assert_eq!(whole.exits(0).err, "");

    project.generate("b.eds");
    project.assert_refused(RENAMED, &["`SPEED`", "`motor`"]);

    project
        .folder
        .run("diff a.eds b.eds --keep-names pump.yaml")
        .exits(1);
    project.generate("pump.yaml");
    let warnings = project.compile(RENAMED).exits(0).err;
    for new_name in ["TARGET_SPEED", "POLE_PAIRS"] {
        let mut lines = warnings.lines();
        let points_to_it = lines.any(|l| l.contains("deprecated") && l.contains(new_name));
        assert!(points_to_it, "{new_name}: {warnings}");
    }
    project.assert_refused(REMOVED, &["E0425", "`PURGE_TIME`"]);
    project.assert_refused(RETYPED, &["E0308"]);

    let ported = "
        node.write(pump::TARGET_SPEED, 1500)?;
        let _: u8 = node.read(pump::motor_data::POLE_PAIRS)?;
        let _: u32 = node.read(pump::DOSE)?;";
    assert_eq!(project.compile(ported).exits(0).err, "");
}
