// Makes elements. Children that are strings become text nodes, so text from the data is never read as markup.

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(child => child !== null));
  return made;
}

export function svgElement(tag, attributes = {}, ...children) {
  const made = document.createElementNS(SVG_NAMESPACE, tag);
  setAttributes(made, attributes);
  made.append(...children);
  return made;
}

export function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
}

export function button(text, onclick, properties = {}) {
  return element('button', { type: 'button', onclick, ...properties }, text);
}

// A paragraph that is hidden while it has no text.
export function setText(node, text) {
  node.textContent = text ?? '';
  node.hidden = !text;
}
