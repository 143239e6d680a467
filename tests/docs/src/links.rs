//! Every relative link leads to a file and a heading, and every Rust snippet is compiled.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The path from the root and the text of each page.
fn pages() -> Vec<(String, String)> {
    let mut paths = vec!["README.md".to_owned(), "CONTRIBUTING.md".to_owned()];
    for folder in ["docs", "docs/drives"] {
        let files = fs::read_dir(root().join(folder)).unwrap();
        let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
        paths.extend(names.map(|name| format!("{folder}/{name}")));
    }
    paths.retain(|path| path.ends_with(".md"));
    let read = |path: String| {
        let text = fs::read_to_string(root().join(&path)).unwrap();
        (path, text)
    };
    paths.into_iter().map(read).collect()
}

/// The folder and the README of each published crate.
fn crate_pages() -> Vec<(String, String)> {
    let mut pages = Vec::new();
    for folder in fs::read_dir(root()).unwrap().map(Result::unwrap) {
        let read = |name| fs::read_to_string(folder.path().join(name));
        if read("Cargo.toml").is_ok_and(|manifest| !manifest.contains("publish = false")) {
            let name = folder.file_name().into_string().unwrap();
            let page = read("README.md").unwrap_or_else(|_| panic!("{name} has no README.md"));
            pages.push((name, page));
        }
    }
    assert!(pages.len() >= 7);
    pages
}

fn relative_links(page: &str) -> Vec<String> {
    let target = |event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            (!dest_url.contains("://")).then(|| dest_url.to_string())
        }
        _ => None,
    };
    let events = Parser::new_ext(page, Options::ENABLE_TABLES);
    events.filter_map(target).collect()
}

/// The anchors of a page's headings, as GitHub makes them.
fn anchors(page: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    let mut heading = None;
    for event in Parser::new(page) {
        match (event, &mut heading) {
            (Event::Start(Tag::Heading { .. }), _) => heading = Some(String::new()),
            (Event::End(TagEnd::Heading(_)), _) => anchors.extend(heading.take()),
            (Event::Text(text) | Event::Code(text), Some(anchor)) => {
                let text = text.to_lowercase().replace(' ', "-");
                anchor.extend(
                    text.chars()
                        .filter(|&c| c.is_alphanumeric() || "-_".contains(c)),
                );
            }
            _ => {}
        }
    }
    anchors
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_owned(),
        _ => page.parent().unwrap().join(file),
    };
    match anchor {
        "" => target.exists(),
        _ => fs::read_to_string(target).is_ok_and(|text| anchors(&text).contains(&anchor.into())),
    }
}

#[test]
fn every_relative_link_resolves() {
    let mut links = Vec::new();
    for (path, text) in pages() {
        for link in relative_links(&text) {
            links.push((path.clone(), link));
        }
    }
    assert!(links.len() > 50);
    links.retain(|(path, link)| !resolves(&root().join(path), link));
    assert_eq!(links, []);
}

#[test]
fn every_page_with_rust_is_compiled() {
    let listed = include_str!("lib.rs");
    for (path, text) in pages() {
        // The tutorial's snippets are the files of a crate, which its own test builds.
        let is_listed = listed.contains(&format!("\"{path}\"")) || path == "docs/tutorial.md";
        assert!(is_listed || !text.contains("```rust"), "{path}");
    }
}

/// A registry shows the README without the files around it.
#[test]
fn a_crate_page_stands_alone() {
    for (folder, text) in crate_pages() {
        assert_eq!(relative_links(&text), [""; 0], "{folder}/README.md");
        for path in text.split('`').filter(|code| code.starts_with("docs/")) {
            assert!(root().join(path).exists(), "{folder}/README.md: {path}");
        }
    }
}

#[test]
fn every_crate_page_with_rust_is_compiled() {
    for (folder, text) in crate_pages() {
        let library = fs::read_to_string(root().join(&folder).join("src/lib.rs"));
        let is_compiled = include_str!("lib.rs").contains(&format!("\"{folder}/README.md\""))
            || library.is_ok_and(|source| source.contains("include_str!(\"../README.md\")"));
        assert!(is_compiled || !text.contains("```rust"), "{folder}");
    }
}
