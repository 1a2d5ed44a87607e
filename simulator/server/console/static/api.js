// The control API. Where it wants a token or a sign-in, requests wait for that.

import { askForAccess, authorization, isRegistrar } from "./access.js";

export class Problem extends Error {
  constructor({ detail, status = 0, field = null }) {
    super(detail);
    Object.assign(this, { status, field });
  }
}

let asking = null;

/** Gives the Response, or throws a Problem. With a body, it is a POST. */
export async function request(path, body) {
  for (;;) {
    await asking;
    const shown = authorization();
    const headers = { "X-Requested-With": "console", ...(shown && { Authorization: shown }), ...(body && { "Content-Type": "application/json" }) };
    const response = await fetch(`.${path}`, { method: body ? "POST" : "GET", headers, body }).catch(() => {
      throw new Problem({ detail: "The simulator does not answer." });
    });
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    if (response.status !== 401) {
      const detail = problem.detail ?? problem.description?.join(" ") ?? response.statusText;
      throw new Problem({ ...problem, detail, status: response.status });
    }
    if (shown === authorization()) asking ??= askForAccess(problem.registrar_access).then(() => (asking = null));
  }
}

/** The query of a URL, without the parameters that are empty. */
export function queryString(parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value !== "" && value != null);
  return given.length ? `?${new URLSearchParams(given)}` : "";
}

export const get = async (path, parameters) => (await request(path + queryString(parameters))).json();

export const registryPath = (...parts) => `/v1/registries/${parts.map(encodeURIComponent).join("/")}`;

const isClosed = (problem) => problem.status === 403 && isRegistrar();

/** A kind that is closed to a registrar has no items. */
export const list = (registry, kind, parameters) =>
  get(registryPath(registry, kind), parameters).catch((problem) => {
    if (isClosed(problem) && problem.field === "kind") return { items: [], total: 0, next: null };
    throw problem;
  });

/** One object, or null where there is none that the user may see. */
export const find = (registry, kind, id) =>
  get(registryPath(registry, kind, id)).catch((problem) => {
    if ((problem.status === 404 && problem.field === "id") || isClosed(problem)) return null;
    throw problem;
  });

/** `fields` is an object, or JSON text. */
export async function act(action, fields = {}) {
  const response = await request(`/v1/actions/${action}`, typeof fields === "string" ? fields : JSON.stringify(fields));
  dispatchEvent(new Event("acted"));
  return response.json();
}
