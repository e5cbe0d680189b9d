// Asks the page's own server. A refusal becomes an error with the server's message.

export async function request(path, options = {}) {
  // An address that holds a sign-in cannot be fetched, so the path starts from one without it.
  const response = await fetch(new URL(path, location.origin + location.pathname), options);
  if (!response.ok) {
    const refusal = await response.json().catch(() => ({}));
    throw new Error(refusal.error ?? `The server answered ${response.status}.`);
  }

  return response;
}

export const getJson = async path => (await request(path)).json();
