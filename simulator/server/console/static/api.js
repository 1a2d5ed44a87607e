// The control API, and the token that it may ask for.

import { h } from "./ui/dom.js";

export class Problem extends Error {
  constructor({ detail, status = 0, field = null }) {
    super(detail);
    Object.assign(this, { status, field });
  }
}

let asking = null;

function askForToken(wasRefused) {
  return new Promise((resolve) => {
    const input = h("input", { type: "password", required: true, pattern: "[ -~]+", autocomplete: "off" });
    const form = h("form.stack", { method: "dialog" },
      h("h2", { id: "token-title" }, "This simulator needs its token"),
      h("p.muted", null, "It is the value of --token, or the one that eppsim serve printed as it started."),
      wasRefused && h("p.notice.bad", { role: "alert" }, "That token was refused."),
      h("label", null, "Token", input),
      h("button.primary", null, "Unlock"));
    const dialog = h("dialog", { "aria-labelledby": "token-title", closedby: "none" }, form);
    dialog.addEventListener("close", () => {
      sessionStorage.setItem("token", input.checkValidity() ? input.value.trim() : "");
      dialog.remove();
      asking = null;
      resolve();
    });
    document.body.append(dialog);
    dialog.showModal();
  });
}

/** Gives the Response, or throws a Problem. With a body, it is a POST. */
export async function request(path, body) {
  for (;;) {
    await asking;
    const token = sessionStorage.getItem("token");
    const headers = { ...(token && { Authorization: `Bearer ${token}` }), ...(body && { "Content-Type": "application/json" }) };
    const response = await fetch(`.${path}`, { method: body ? "POST" : "GET", headers, body }).catch(() => {
      throw new Problem({ detail: "The simulator does not answer." });
    });
    if (response.ok) return response;
    if (response.status !== 401) {
      const problem = await response.json().catch(() => ({}));
      const detail = problem.detail ?? problem.description?.join(" ") ?? response.statusText;
      throw new Problem({ ...problem, detail, status: response.status });
    }
    if (token === sessionStorage.getItem("token")) asking ??= askForToken(Boolean(token));
  }
}

/** The query of a URL, without the parameters that are empty. */
export function queryString(parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value !== "" && value != null);
  return given.length ? `?${new URLSearchParams(given)}` : "";
}

export const get = async (path, parameters) => (await request(path + queryString(parameters))).json();

export const registryPath = (...parts) => `/v1/registries/${parts.map(encodeURIComponent).join("/")}`;

export const list = (registry, kind, parameters) => get(registryPath(registry, kind), parameters);

/** One object, or null where there is none. */
export const find = (registry, kind, id) =>
  get(registryPath(registry, kind, id)).catch((problem) => {
    if (problem.status === 404 && problem.field === "id") return null;
    throw problem;
  });

/** `fields` is an object, or JSON text. */
export async function act(action, fields = {}) {
  const response = await request(`/v1/actions/${action}`, typeof fields === "string" ? fields : JSON.stringify(fields));
  dispatchEvent(new Event("acted"));
  return response.json();
}
