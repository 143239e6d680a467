//! `docs/top.svg`, made of the screens themselves.

use std::fmt::Write;

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};

use super::*;

const PICTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/top.svg");
const BACKGROUND: &str = "#161b22";
/// The size of a cell, and the margin of a screen.
const WIDTH: usize = 8;
const HEIGHT: usize = 17;
const MARGIN: usize = 10;

fn colour(cell: &Cell) -> &'static str {
    match cell.fg {
        Color::Red => "#ff7b72",
        Color::Green => "#56d364",
        Color::Yellow => "#e3b341",
        Color::Cyan => "#56d4dd",
        Color::Magenta => "#d2a8ff",
        _ if cell.modifier.contains(Modifier::DIM) => "#8b949e",
        _ => "#e6edf3",
    }
}

/// Braille and rules are drawn as strokes, since fonts differ in them.
fn strokes(symbol: char, x: usize, y: usize) -> Option<String> {
    const DOTS: [(usize, usize); 8] = [
        (0, 0),
        (0, 1),
        (0, 2),
        (1, 0),
        (1, 1),
        (1, 2),
        (0, 3),
        (1, 3),
    ];
    let upright = format!("M{} {y}v{HEIGHT}", x + 4);
    Some(match symbol {
        '─' => format!("M{x} {}h{WIDTH}", y + 8),
        '│' => upright,
        '┤' => format!("{upright}M{x} {}h4", y + 8),
        '\u{2800}'..='\u{28FF}' => {
            let dots = (0..)
                .zip(DOTS)
                .filter(|(bit, _)| symbol as u32 >> bit & 1 == 1);
            dots.map(|(_, (column, row))| {
                format!("M{} {}h2v1h-2z", x + 4 * column, y + 2 + 4 * row)
            })
            .collect()
        }
        _ => return None,
    })
}

fn draw(svg: &mut String, buffer: &Buffer) {
    for (row, cells) in buffer.content.chunks(buffer.area.width.into()).enumerate() {
        let (mut x, y) = (MARGIN, MARGIN + row * HEIGHT);
        for run in cells.chunk_by(|a, b| (a.fg, a.modifier) == (b.fg, b.modifier)) {
            let (mut ink, width) = (colour(&run[0]), run.len() * WIDTH);
            if run[0].modifier.contains(Modifier::REVERSED) {
                writeln!(
                    svg,
                    r#"<rect x="{x}" y="{y}" width="{width}" height="{HEIGHT}" fill="{ink}"/>"#
                )
                .unwrap();
                ink = BACKGROUND;
            }
            let (mut path, mut words) = (String::new(), Vec::<(usize, String)>::new());
            for symbol in run.iter().map(|cell| cell.symbol().chars().next().unwrap()) {
                match (strokes(symbol, x, y), words.last_mut()) {
                    (Some(strokes), _) => path += &strokes,
                    _ if symbol == ' ' => {}
                    (_, Some((start, word))) if *start + word.chars().count() * WIDTH == x => {
                        word.push(symbol)
                    }
                    _ => words.push((x, symbol.into())),
                }
                x += WIDTH;
            }
            if !path.is_empty() {
                writeln!(svg, r#"<path stroke="{ink}" fill="none" d="{path}"/>"#).unwrap();
            }
            for (x, text) in words {
                let text = text
                    .replace('&', "&amp;")
                    .replace('<', "&lt;")
                    .replace('>', "&gt;");
                let bold = if run[0].modifier.contains(Modifier::BOLD) {
                    r#" font-weight="bold""#
                } else {
                    ""
                };
                let y = y + 13;
                writeln!(
                    svg,
                    r#"<text x="{x}" y="{y}" fill="{ink}"{bold}>{text}</text>"#
                )
                .unwrap();
            }
        }
    }
}

#[test]
fn the_picture_in_the_readme_is_current() {
    let mut bench = Bench::cell();
    bench.press("a").wait(1.0).press("Ayc-3e+").wait(0.8);
    bench.hold('→', 2.0).wait(0.8).hold('←', 1.6);
    let mut screens = Vec::new();
    // The pages are turned without a key, which would end the jog.
    for page in [
        super::super::app::Page::Drive,
        super::super::app::Page::Chart,
    ] {
        bench.app().page = page;
        screens.push(bench.buffer(80, 24, true));
    }
    bench.wait(0.5).press("3d1A");
    bench.axis(2).raise_fault(0x8611);
    screens.insert(0, bench.wait(1.5).buffer(80, 24, true));
    screens.insert(1, bench.press("/gain\n↓").wait(1.5).buffer(80, 24, true));

    let (width, height) = (80 * WIDTH + 2 * MARGIN, 24 * HEIGHT + 2 * MARGIN);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {} {}\" font-size=\"13.3\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\">\n",
        2 * width + MARGIN,
        2 * height + MARGIN
    );
    for (place, screen) in screens.iter().enumerate() {
        let (x, y) = (place % 2 * (width + MARGIN), place / 2 * (height + MARGIN));
        writeln!(svg, r#"<g transform="translate({x} {y})">"#).unwrap();
        writeln!(
            svg,
            r#"<rect width="{width}" height="{height}" rx="6" fill="{BACKGROUND}"/>"#
        )
        .unwrap();
        draw(&mut svg, screen);
        svg += "</g>\n";
    }
    svg += "</svg>\n";
    if std::env::var_os("INSTA_UPDATE").is_some_and(|value| value == "always") {
        std::fs::write(PICTURE, &svg).unwrap();
    }
    let stored = std::fs::read_to_string(PICTURE).unwrap().replace('\r', "");
    assert!(
        stored == svg,
        "docs/top.svg is out of date: run with INSTA_UPDATE=always"
    );
}
