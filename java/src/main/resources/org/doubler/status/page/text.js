'use strict';

// Elements and figures. Names from the cluster enter the page only here, and only as text nodes.

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

function byId(id) {
  return document.getElementById(id);
}

/** Leaves alone what has not changed, so that a refresh keeps the reader's selection and focus. */
function fill(id, ...children) {
  const target = byId(id);
  const fresh = target.cloneNode(false);
  fresh.append(...children);
  if (!fresh.isEqualNode(target)) {
    target.replaceChildren(...fresh.childNodes);
  }
}

/** Each column is a heading, a class, and what gives a row's cell. */
function fillTable(id, rows, columns) {
  const head = element('tr', '', ...columns.map(([title, kind]) => element('th', kind, title)));
  const body = rows.map(row =>
    element('tr', '', ...columns.map(([, kind, cell]) => element('td', kind, cell(row)))));
  fill(id, ...(rows.length ? [head, ...body] : []));
}

function bytes(count) {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];
  let power = 0;
  for (; Math.abs(count) >= 1024; power++) {
    count /= 1024;
  }
  return Number(count.toFixed(Math.abs(count) < 100 ? 1 : 0)) + ' ' + units[power];
}

function number(count) {
  return count.toLocaleString('en-US', {maximumFractionDigits: count < 1 ? 2 : 1});
}

function counted(count, noun) {
  return number(count) + ' ' + noun + (count === 1 ? '' : 's');
}

function time(seconds) {
  if (seconds < 60) {
    return Math.max(1, seconds) + ' s';
  }
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? minutes + ' min' : Math.floor(minutes / 60) + ' h ' + minutes % 60 + ' min';
}
