// Logging in. The form is offered only where the password would stay secret.

import { ask, forgetLogin, logIn } from "./api.js";
import { h, note, setText } from "./dom.js";

export async function loginDialog({ required = false } = {}) {
  const { private: secret } = await ask("channel");
  const dialog = h("dialog", { "aria-label": "Log in", onclose: () => (required ? dialog.showModal() : dialog.remove()) }, h("h2", "Log in"));
  const cancel = !required && h("button", { type: "button", onclick: () => dialog.close() }, "Cancel");
  const name = h("input", { name: "username", autocomplete: "username", required: true });
  const password = h("input", { name: "password", type: "password", autocomplete: "current-password", required: true });
  const problem = h("p.why", { role: "alert" });
  function onsubmit(event) {
    event.preventDefault();
    setText(problem, "");
    logIn(name.value, password.value).catch((error) => setText(problem, error.message));
  }
  const refusal = "This connection is not encrypted, so a password would cross the network in the clear. Start the server with --http-certificate, or open the page on its own machine.";
  dialog.append(
    secret && isSecureContext
      ? h("form.stack", { onsubmit }, h("label", "Name", name), h("label", "Password", password), problem, h("div.row", h("button", "Log in"), cancel))
      : h("div.stack", note(refusal), cancel),
  );
  document.body.append(dialog);
  dialog.showModal();
}

export const logOut = () => ask("logout").finally(forgetLogin);
