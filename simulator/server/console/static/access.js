// Who uses the console: the operator, with the token if there is one, or a registrar with its own password.

import { h } from "./ui/dom.js";

/** A registrar sees only its own part, so the operator's views and buttons are left out. */
export const isRegistrar = () => sessionStorage.getItem("registrar") !== null;

export function authorization() {
  const token = sessionStorage.getItem("token");
  return isRegistrar() ? `Basic ${sessionStorage.getItem("registrar")}` : token && `Bearer ${token}`;
}

export function signOut() {
  sessionStorage.clear();
  location.replace(location.pathname);
}

const base64 = (text) => btoa(String.fromCharCode(...new TextEncoder().encode(text)));
const refusal = (text) => h("p.notice.bad", { role: "alert" }, text);

/** Resolves when the request may be tried again. */
export function askForAccess(admitsRegistrars) {
  return new Promise((resolve) => {
    const wasRegistrar = isRegistrar();
    const token = h("input", { type: "password", required: true, pattern: "[ -~]+", autocomplete: "off" });
    const name = h("input", { required: true, autocomplete: "username", autocapitalize: "off", spellcheck: "false" });
    const password = h("input", { type: "password", required: true, autocomplete: "current-password" });
    const dialog = h("dialog", { "aria-labelledby": "access-title", closedby: "none" }, h("div.stack", null,
      h("h2", { id: "access-title" }, admitsRegistrars ? "Sign in" : "This simulator needs its token"),
      admitsRegistrars && h("form.stack", { method: "dialog" },
        h("p.muted", null, "A registrar signs in as it does over EPP."),
        wasRegistrar && refusal("That id and password were refused."),
        h("label", null, "Registrar id", name),
        h("label", null, "EPP password", password),
        h("button.primary", { value: "registrar" }, "Sign in")),
      h("form.stack", { method: "dialog" },
        h("p.muted", null, admitsRegistrars ? "The operator gives the token instead. " : "",
          "It is the value of --token, or the one that eppsim serve printed as it started."),
        !wasRegistrar && authorization() && refusal("That token was refused."),
        h("label", null, "Token", token),
        h("button", { class: !admitsRegistrars && "primary" }, "Unlock"))));
    dialog.addEventListener("close", () => {
      sessionStorage.removeItem("registrar");
      sessionStorage.setItem("token", token.checkValidity() ? token.value.trim() : "");
      if (dialog.returnValue === "registrar") sessionStorage.setItem("registrar", base64(`${name.value.trim()}:${password.value}`));
      dialog.remove();
      if (wasRegistrar || isRegistrar()) location.reload(); // nothing that was drawn for someone else may stay
      else resolve();
    });
    document.body.append(dialog);
    dialog.showModal();
  });
}
