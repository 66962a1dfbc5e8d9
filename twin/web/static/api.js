// Requests to the server, and who makes them.

const TOKEN = "looptwin-token";
const PATIENCE = 4000;

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Addresses are relative, so that a proxy may serve the page under a path. */
export async function ask(path, body = {}, patience = PATIENCE) {
  const token = sessionStorage.getItem(TOKEN);
  const response = await fetch(`api/${path}`, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(patience),
  });
  if (response.status === 401 && token) forgetLogin();
  if (!response.ok) throw new Refusal(response.status, await response.text());
  return response.json();
}

export const askPatiently = (path, body) => ask(path, body, 60_000);

export async function logIn(name, password) {
  sessionStorage.setItem(TOKEN, (await askPatiently("login", { name, password })).token);
  location.reload();
}

export function forgetLogin() {
  sessionStorage.removeItem(TOKEN);
  location.reload();
}

const blocks = new Map();

/** A block's points, methods and children. These do not change while the server runs. */
export async function describe(name) {
  if (!blocks.has(name)) blocks.set(name, await askPatiently("block", { name }));
  return blocks.get(name);
}
