// JSON calls to the server, with the CSRF token and errors that can be shown as they are.

const PATIENCE_MS = 30_000;

/** A call that did not succeed. `status` is 0 if no answer came; `body` is the JSON answer. */
export class RequestFailed extends Error {
  constructor(status, body = {}) {
    super(body.error ?? explain(status));
    this.status = status;
    this.body = body;
  }
}

/** A translated sentence for a status that came without one. */
export function explain(status) {
  const words = document.getElementById("failure").dataset;
  if (status === 0) return words.offline;
  if (status === 401 || status === 403) return words.refused;
  return status === 404 ? words.gone : words.broken;
}

/** POST `body` as JSON, or GET if there is none. Resolves to the decoded answer. */
export async function send(url, body) {
  let response;
  try {
    response = await fetch(url, {
      method: body === undefined ? "GET" : "POST",
      headers: { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
  } catch {
    throw new RequestFailed(0);
  }
  const answer = await response.json().catch(() => undefined);
  if (response.ok && answer !== undefined) return answer;
  // An expired session is redirected to the sign-in page, which answers 200.
  throw new RequestFailed(response.redirected ? 401 : response.status, answer);
}

// Signing in again in another tab changes the token, and only the cookie knows.
function csrfToken() {
  const cookie = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  return cookie?.[1] ?? JSON.parse(document.body.getAttribute("hx-headers"))["X-CSRFToken"];
}
