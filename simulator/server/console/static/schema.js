// Reads the actions out of /openapi.json.

import { get } from "./api.js";

const PREFIX = "/v1/actions/";
let description;

/** Each action's name, with a schema for each of its variants. */
export async function actions() {
  description ??= await get("/openapi.json");
  return Object.fromEntries(Object.entries(description.paths)
    .filter(([path]) => path.startsWith(PREFIX))
    .map(([path, { post }]) => [path.slice(PREFIX.length), choices(post.requestBody.content["application/json"].schema)]));
}

function merged(...schemas) {
  const whole = Object.assign({}, ...schemas);
  if (typeOf(whole) !== "object" || whole.additionalProperties) return whole;
  const properties = Object.assign({}, ...schemas.map((each) => each.properties));
  return { ...whole, properties, required: schemas.flatMap((each) => each.required ?? []) };
}

/** The forms that a value may take, each with what it refers to written out. The usual one comes first. */
export function choices({ $ref, anyOf, allOf = [], ...own }) {
  const referred = $ref ? [description.components.schemas[$ref.split("/").at(-1)]] : anyOf;
  const bases = referred?.flatMap(choices) ?? [{}];
  const cases = allOf.filter((each) => each.if);
  return bases.flatMap((base) => (cases.length ? cases.map((each) => merged(base, own, each.if, each.then)) : merged(base, own)));
}

export const typeOf = (schema) => [schema.type].flat()[0];
