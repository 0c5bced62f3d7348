//! Keeps users' text as text in Markdown and HTML.

use minijinja::{Environment, Value};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::diagnostic::without_control_characters;

/// Markdown templates are not escaped automatically, so they pass every value through `md`, `md_code` or `md_rich`.
pub fn install(environment: &mut Environment) {
    environment.add_filter("one_line", without_control_characters);
    environment.add_filter("md", markdown);
    environment.add_filter("md_code", markdown_code_cell);
    environment.add_filter("md_rich", |text: &str| rich(text, markdown, markdown_code));
    environment.add_filter("md_prose", markdown_prose);
    environment.add_filter("rich", |text: &str| Value::from_safe_string(rich(text, html, html_code)));
    environment.add_filter("prose", |text: &str| Value::from_safe_string(html_prose(text)));
}

/// Safe as content and as the value of an attribute.
pub fn html(text: &str) -> String {
    without_control_characters(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

fn html_code(text: &str) -> String {
    format!("<code>{}</code>", html(text))
}

/// Shown as it is written, on one line.
pub fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in without_control_characters(text).chars() {
        match character {
            '<' => escaped.push_str("&lt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '>' | '@' => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A span of code, whose fence is longer than any run of backquotes in it.
pub fn markdown_code(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let pad = if longest_run > 0 { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", without_control_characters(text))
}

/// As `markdown_code`, for the cell of a table.
pub fn markdown_code_cell(text: &str) -> String {
    markdown_code(text).replace('|', "\\|")
}

/// Our own sentences mark names with backquotes.
fn rich(text: &str, plain: fn(&str) -> String, code: fn(&str) -> String) -> String {
    let mut escaped = String::new();
    for (index, part) in text.split('`').enumerate() {
        escaped += &if index % 2 == 0 { plain(part) } else { code(part) };
    }
    escaped
}

fn is_harmless_link(address: &str) -> bool {
    let scheme = address.split_once(':').map(|(scheme, _)| scheme.to_ascii_lowercase());
    scheme.is_none_or(|scheme| ["http", "https", "mailto"].contains(&scheme.as_str()))
}

/// A description, with raw HTML shown as text, and no image or script link: the page fetches and runs nothing.
fn html_prose(text: &str) -> String {
    let mut link_is_kept = true;
    let events = Parser::new_ext(text, Options::ENABLE_TABLES).filter_map(|event| match event {
        Event::Html(raw) | Event::InlineHtml(raw) => Some(Event::Text(raw)),
        Event::Start(Tag::HtmlBlock) => Some(Event::Start(Tag::Paragraph)),
        Event::End(TagEnd::HtmlBlock) => Some(Event::End(TagEnd::Paragraph)),
        Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => None,
        Event::Start(Tag::Link { ref dest_url, .. }) => {
            link_is_kept = is_harmless_link(dest_url);
            link_is_kept.then_some(event)
        }
        Event::End(TagEnd::Link) => link_is_kept.then_some(event),
        other => Some(other),
    });
    let mut page = String::new();
    pulldown_cmark::html::push_html(&mut page, events);
    page
}

/// A description as written, except that what `html_prose` would not let through is escaped.
fn markdown_prose(text: &str) -> String {
    // What is checked must be what is written: without its indentation, a block of code is live again.
    let text = text.trim();
    let github = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_GFM | Options::ENABLE_MATH;
    if [Options::ENABLE_TABLES, github].into_iter().all(|dialect| is_inert(text, dialect)) {
        return text.into();
    }
    text.lines().map(markdown).collect::<Vec<_>>().join("\n")
}

/// Whether Markdown fetches and runs nothing, and leaves the rest of the page alone, for a reader of this dialect.
fn is_inert(text: &str, dialect: Options) -> bool {
    // A fence left open would swallow the rest of the report, and this last paragraph with it.
    let text = format!("{text}\n\nend");
    // Another description may define the reference that this one leaves open.
    let resolve = |_| Some(("".into(), "".into()));
    let parser = Parser::new_with_broken_link_callback(&text, dialect, Some(resolve));
    if !parser.reference_definitions().iter().all(|(_, definition)| is_harmless_link(&definition.dest)) {
        return false;
    }
    let mut is_closed = false;
    for event in parser {
        match &event {
            Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Image { .. }) => return false,
            Event::Start(Tag::Link { dest_url, .. }) if !is_harmless_link(dest_url) => return false,
            _ => is_closed = event == Event::End(TagEnd::Paragraph),
        }
    }
    is_closed
}
