//! JSON Schemas derived from the types, in draft 7, which TOML editors read best.

use jsonschema::Validator;
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::{Map, Value as Json};

use super::spec::Scenario;

/// The schema of what `T` serialises to.
pub fn schema_of<T: JsonSchema>() -> Json {
    SchemaSettings::draft07().for_serialize().into_generator().into_root_schema_for::<T>().to_value()
}

/// The schema of scenarios.
pub struct Schema {
    pub json: Json,
    /// `None` if the schema is itself at fault.
    pub(super) validator: Option<Validator>,
}

impl Schema {
    /// With `A` as the type of an analysis.
    pub fn new<A: JsonSchema>() -> Self {
        let mut settings = SchemaSettings::draft07();
        settings.transforms.insert(0, Box::new(RecursiveTransform(for_toml)));
        let json = settings.into_generator().into_root_schema_for::<Scenario<A>>().to_value();
        // The builder with options is generic, and would be compiled and optimised here, a megabyte of it.
        let validator = jsonschema::draft7::new(&json).ok();
        Self { json, validator }
    }

    /// The definition that `part` refers to, or else `part` itself.
    pub(super) fn resolved<'s>(&'s self, part: &'s Json) -> &'s Json {
        let reference = part["$ref"].as_str().or(part["allOf"][0]["$ref"].as_str());
        reference.and_then(|reference| self.json.pointer(&reference[1..])).unwrap_or(part)
    }

    /// The alternatives that `part` offers, resolved.
    pub(super) fn branches<'s>(&'s self, part: &'s Json) -> impl Iterator<Item = &'s Json> {
        let lists = ["oneOf", "anyOf"].into_iter().filter_map(|key| part[key].as_array());
        lists.flatten().map(|branch| self.resolved(branch))
    }

    /// The texts that `part` allows, if it is a choice of them.
    pub(super) fn choices<'s>(&'s self, part: &'s Json) -> Vec<&'s str> {
        let own = part["enum"].as_array().into_iter().flatten().chain([&part["const"]]);
        let mut choices: Vec<&str> = own.filter_map(Json::as_str).collect();
        for branch in self.branches(part) {
            choices.extend(self.choices(branch));
        }
        choices
    }
}

fn for_toml(schema: &mut schemars::Schema) {
    let Some(object) = schema.as_object_mut() else { return };
    remove_null(object);
    move_common_keys_into_branches(object);
    if object.contains_key("properties") && !object.contains_key("additionalProperties") {
        object.insert("additionalProperties".into(), false.into());
    }
}

/// TOML has no null: an optional key is simply left out.
fn remove_null(object: &mut Map<String, Json>) {
    if let Some(Json::Array(types)) = object.get_mut("type") {
        types.retain(|name| name != "null");
    }
    let Some(Json::Array(choices)) = object.get_mut("anyOf") else { return };
    choices.retain(|choice| choice["type"] != "null");
    if let [Json::Object(only)] = &mut choices[..] {
        let only = std::mem::take(only);
        object.shift_remove("anyOf");
        object.extend(only);
    }
}

/// Keys common to all methods or systems go into each, since draft 7 cannot forbid unknown keys otherwise.
fn move_common_keys_into_branches(object: &mut Map<String, Json>) {
    if !object.contains_key("oneOf") {
        return;
    }
    let Some(Json::Object(common)) = object.shift_remove("properties") else { return };
    for branch in object["oneOf"].as_array_mut().into_iter().flatten() {
        let Some(own) = branch["properties"].as_object_mut() else { continue };
        for (key, tag) in own.iter_mut().filter(|(_, schema)| schema.get("const").is_some()) {
            tag["description"] = format!("Which {key} this is; it decides the other keys.").into();
        }
        own.extend(common.clone());
    }
}
