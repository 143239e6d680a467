//! The circles among the files and folders that stand side by side in one folder.

use std::collections::{BTreeMap, BTreeSet};

use crate::scan::Crate;

/// Files and folders that reach each other, at least one of them a folder.
pub struct Circle {
    /// Their paths below `src`.
    pub members: Vec<String>,
    /// One use for each step from a member to another.
    pub steps: Vec<String>,
}

type Graph = BTreeMap<String, BTreeMap<String, String>>;

impl Crate {
    pub fn circles(&self) -> Vec<Circle> {
        let mut graph = Graph::new();
        for ((user, used), path) in self.uses() {
            let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
            let step = format!("{} uses {path}", self.member(&user, user.len()));
            let steps = graph.entry(self.member(&user, shared)).or_default();
            steps.entry(self.member(&used, shared)).or_insert(step);
        }
        let reach: BTreeMap<_, _> = graph.keys().map(|at| (at, reached(&graph, at))).collect();
        let circle_of = |start: &String| -> Vec<String> {
            let returns = |other: &&&String| reach.get(**other).is_some_and(|r| r.contains(start));
            let members = reach[start].iter().filter(returns);
            members.map(|&member| member.clone()).collect()
        };
        let circles: BTreeSet<_> = graph.keys().map(circle_of).collect();
        let circles = (circles.into_iter())
            .filter(|members| members.len() > 1 && members.iter().any(|m| m.ends_with('/')));
        let with_steps = |members: Vec<String>| {
            let steps = members.iter().flat_map(|from| {
                let inside = |(to, _): &(&String, _)| *to != from && members.contains(to);
                let steps = graph[from].iter().filter(inside);
                Vec::from_iter(steps.map(|(to, step)| format!("{from} -> {to}: {step}")))
            });
            let steps = steps.collect();
            Circle { members, steps }
        };
        circles.map(with_steps).collect()
    }

    /// The file or folder that holds the module `file`, in the folder `depth` below `src`.
    fn member(&self, file: &[String], depth: usize) -> String {
        let path = &file[..file.len().min(depth + 1)];
        let mut files = self.modules.values().map(|module| &module.file);
        let is_folder = files.any(|file| file.len() > path.len() && file.starts_with(path));
        match path.join("/") {
            root if root.is_empty() => "(root)".into(),
            name if !is_folder => format!("{name}.rs"),
            name if path.len() > depth => format!("{name}/"),
            name => format!("{name}/mod.rs"),
        }
    }
}

fn reached<'a>(graph: &'a Graph, start: &'a String) -> BTreeSet<&'a String> {
    let (mut reached, mut open) = (BTreeSet::new(), vec![start]);
    while let Some(next) = open.pop() {
        if reached.insert(next) {
            open.extend(graph.get(next).into_iter().flat_map(BTreeMap::keys));
        }
    }
    reached
}
