// Reads the JSON that the page holds in its script elements.

export async function readEmbedded(path) {
  const data = JSON.parse(document.getElementById(`data/${path}`).textContent);
  if (typeof data !== 'string') {
    return data;
  }

  // Large data is one string, of gzip in base64.
  const bytes = Uint8Array.from(atob(data), letter => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

// Wraps an asynchronous function of one path, so that each path is read once.
export function once(read) {
  const results = new Map();
  return path => {
    if (!results.has(path)) {
      results.set(path, read(path));
      results.get(path).catch(() => results.delete(path));
    }

    return results.get(path);
  };
}
