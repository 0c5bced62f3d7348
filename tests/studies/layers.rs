//! The order of the top-level modules, as docs/architecture.md gives it.

use std::collections::BTreeSet;
use std::path::Path;

use crate::harness::project;

/// From the top down: the first cell of each row of the page's table.
fn layers() -> Vec<String> {
    let page = std::fs::read_to_string(project("docs/architecture.md")).unwrap();
    let table = page.split("| Under `src/` |").nth(1).unwrap();
    let rows = table.lines().skip(2).take_while(|line| line.starts_with('|'));
    rows.map(|row| row.split('`').nth(1).unwrap().into()).collect()
}

/// Adds the first name after each `crate::` in the code under `path`, which lies `depth` modules below the root.
fn imports(path: &Path, depth: usize, found: &mut BTreeSet<String>) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap() {
            let entry = entry.unwrap();
            imports(&entry.path(), depth + usize::from(entry.file_name() != "mod.rs"), found);
        }
        return;
    }
    let text = std::fs::read_to_string(path).unwrap();
    let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let product = code.split("#[cfg(test)]mod tests {").next().unwrap();
    assert!(!product.contains(&"super::".repeat(depth)), "{} reaches the root through `super`", path.display());
    for rest in code.split("crate::").skip(1) {
        let paths =
            rest.strip_prefix('{').map_or(vec![rest], |list| list.split('}').next().unwrap().split(',').collect());
        for path in paths.into_iter().map(str::trim).filter(|path| !path.is_empty()) {
            found.insert(path.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect());
        }
    }
}

#[test]
fn each_module_imports_only_those_below_it() {
    let layers = layers();
    let mut seen = 0;
    for entry in Path::new(&project("src")).read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main", "fuzzing"].contains(&name) {
            continue;
        }
        let rank = layers.iter().position(|layer| layer == name);
        let allowed = &layers[rank.unwrap_or_else(|| panic!("the page has no row for `{name}`"))..];
        let mut imported = BTreeSet::new();
        imports(&path, 1, &mut imported);
        imported.retain(|module| !allowed.contains(module));
        assert!(imported.is_empty(), "`{name}` imports {imported:?}");
        seen += 1;
    }
    assert_eq!(seen, layers.len());
}
