// Asking the routes of replies.py.

/** Return the reply's JSON, or throw an error whose message is fit to show. */
async function reply(url, options) {
  let response;
  try {
    response = await fetch(url, options);
  } catch {
    throw new Error("The server cannot be reached.");
  }
  if (response.redirected) throw new Error("You have been signed out. Sign in again in another tab, then try again.");
  const body = await response.json().catch(() => null);
  if (response.ok && body) return body;
  throw new Error(body?.error ?? `The server answered ${response.status}. Try again.`);
}

/** The routes under one URL. */
export class Server {
  constructor(base) {
    this.base = base;
  }

  get(path, query = {}) {
    return reply(`${this.base}${path}/?${new URLSearchParams(query)}`);
  }

  /** Post form fields. A list or an object is sent as JSON. */
  post(path, fields) {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) {
      if (value !== undefined) body.append(name, typeof value === "object" ? JSON.stringify(value) : value);
    }
    const headers = { "X-CSRFToken": document.querySelector("[name=csrfmiddlewaretoken]").value };
    return reply(`${this.base}${path}/`, { method: "POST", body, headers });
  }
}

/** Return a function that passes on a promise's outcome only if it has not been given a newer one since. */
export function onlyLatest() {
  let latest;
  return (promise) => {
    latest = promise;
    return new Promise((resolve, reject) => {
      Promise.resolve(promise).then(
        (value) => latest === promise && resolve(value),
        (error) => latest === promise && reject(error),
      );
    });
  };
}
