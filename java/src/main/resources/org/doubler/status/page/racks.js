'use strict';

// The racks: as cards of their nodes, and as a ring with the traffic between them.

const FEW_RACKS = 6;
const MAX_ARROWS = 120;
const NAME_HEIGHT = 18;
const RACK_LOOKS = ['bad', 'warn', 'good', 'faint'];
const NODE_LOOKS = new Map([
  ['working', 'good'],
  ['no working agent', 'bad hollow'],
  ['silent', 'warn'],
  ['dead', 'bad'],
  ['leaving', 'faint hollow'],
  ['agent not heard', 'faint'],
]);

function conditionOf(node) {
  if (node.state !== 'live') {
    return node.state;
  }
  if (node.agent === 'unknown') {
    return 'agent not heard';
  }
  return node.agent === 'working' || node.agent === 'earlier' ? 'working' : 'no working agent';
}

/** The nodes of each rack, with rack2 before rack10. A rack that only links name has none. */
function racksOf(status) {
  const names = new Set(status.nodes.map(node => node.rack));
  status.links.forEach(link => names.add(link.from).add(link.to));
  const inOrder = [...names].sort(new Intl.Collator('en', {numeric: true}).compare);
  const racks = new Map(inOrder.map(name => [name, []]));
  status.nodes.forEach(node => racks.get(node.rack).push(node));
  return racks;
}

function nodeMark(condition) {
  return element('span', 'node ' + NODE_LOOKS.get(condition));
}

function showCards(racks, chosen) {
  const present = new Set();
  const shared = sharedFolder(racks);
  const cards = [...racks].filter(([, nodes]) => nodes.length).map(([name, nodes]) => {
    const marks = nodes.map(node => {
      const mark = nodeMark(conditionOf(node));
      mark.title = [node.host, conditionOf(node), node.release, node.kernel].filter(Boolean).join(', ');
      present.add(conditionOf(node));
      return mark;
    });
    const card = element('button', '', element('b', '', ending(name, shared, 15)), element('span', 'nodes', ...marks));
    card.title = name;
    card.dataset.rack = name;
    card.setAttribute('aria-pressed', name === chosen);
    return card;
  });
  fill('racks', ...cards);
  fill('legend', ...[...NODE_LOOKS.keys()].filter(c => present.has(c)).flatMap(c => [nodeMark(c), c]));
}

/** Each flow has from, to, amount and words. The largest come first. */
function showRing(racks, flows, chosen) {
  const isFew = racks.size <= FEW_RACKS;
  const radius = isFew ? 195 : 200;
  const size = isFew ? 34 : Math.min(12, 2.2 * radius / racks.size);
  const spots = new Map([...racks.keys()].map((name, index) => {
    const angle = 2 * Math.PI * index / racks.size - Math.PI / 2;
    // A triangle's middle lies above its circle's.
    const y = radius * Math.sin(angle) * (racks.size === 3 ? 1.25 : 1) + (racks.size === 3 ? 60 : 0);
    return [name, {angle, x: radius * Math.cos(angle) * (isFew ? 1.25 : 1), y}];
  }));
  const drawn = flows.slice(0, MAX_ARROWS);
  const arrows = drawn.map(flow =>
    arrow(flow, spots.get(flow.from), spots.get(flow.to), flow.amount / drawn[0].amount, size, isFew));
  const amounts = racks.size <= 3 || (isFew && chosen !== null) ? arrows.map(each => each.label) : [];
  const shared = sharedFolder(racks);
  const named = isFew ? new Set(racks.keys()) : racksToName(racks, spots, chosen);
  byId('ring').setAttribute('viewBox', isFew ? '-320 -265 640 530' : '-320 -320 640 640');
  fill('ring',
    ...arrows.map(each => each.body).reverse(),
    ...[...racks].map(([name, nodes]) =>
      rackMark(name, nodes, spots.get(name), {size, isFew, shared, isNamed: named.has(name), isChosen: name === chosen})),
    ...amounts);
}

/** As many as have room for their name: first the chosen one, and then those in trouble. */
function racksToName(racks, spots, chosen) {
  const rank = name => name === chosen ? -1 : RACK_LOOKS.indexOf(lookOf(racks.get(name)));
  const apart = (a, b) => Math.hypot(spots.get(a).x - spots.get(b).x, spots.get(a).y - spots.get(b).y);
  const named = [];
  for (const name of [...racks.keys()].sort((a, b) => rank(a) - rank(b))) {
    if (named.every(other => apart(name, other) >= NAME_HEIGHT)) {
      named.push(name);
    }
  }
  return new Set(named);
}

function lookOf(nodes) {
  const conditions = nodes.map(conditionOf);
  if (conditions.includes('dead')) {
    return 'bad';
  }
  if (conditions.includes('silent') || conditions.includes('no working agent')) {
    return 'warn';
  }
  return nodes.length ? 'good' : 'faint';
}

function arrow(flow, from, to, share, size, isFew) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  // Each bends to its own side, so that the two ways between two racks stay apart.
  const pull = isFew ? 1 : 0.35;
  const side = isFew ? 0.17 : 0.04;
  const bend = {x: pull * (from.x + to.x) / 2 + side * dy, y: pull * (from.y + to.y) / 2 - side * dx};
  const width = isFew ? 2 + 10 * share : 0.6 + 3.4 * share;
  const head = 5 + 1.5 * width;
  const start = towards(from, bend, size + 4);
  const tip = towards(to, bend, size + 4);
  const neck = towards(to, bend, size + 4 + head);
  const [wingX, wingY] = [(tip.y - neck.y) * 0.55, (neck.x - tip.x) * 0.55];
  const body = shape('g', {class: 'flow', opacity: (isFew ? 0.45 : 0.2) + 0.55 * share},
    shape('title', {}, flow.from + ' to ' + flow.to + ': ' + flow.words),
    shape('path', {d: ['M', start.x, start.y, 'Q', bend.x, bend.y, neck.x, neck.y].join(' '), 'stroke-width': width}),
    shape('polygon', {points: [tip.x, tip.y, neck.x + wingX, neck.y + wingY, neck.x - wingX, neck.y - wingY].join(' ')}));
  const along = axis => 0.36 * start[axis] + 0.48 * bend[axis] + 0.16 * neck[axis];
  const half = 4.4 * flow.words.length + 6;
  const label = shape('g', {class: 'amount', transform: 'translate(' + along('x') + ' ' + along('y') + ')'},
    shape('rect', {x: -half, y: -11, width: 2 * half, height: 22, rx: 11}),
    shape('text', {'text-anchor': 'middle'}, flow.words));
  return {body, label};
}

function towards(point, goal, distance) {
  const share = distance / Math.hypot(goal.x - point.x, goal.y - point.y);
  return {x: point.x + share * (goal.x - point.x), y: point.y + share * (goal.y - point.y)};
}

function rackMark(name, nodes, spot, {size, isFew, shared, isNamed, isChosen}) {
  const up = nodes.filter(node => node.state === 'live').length;
  const mark = shape('g', {class: 'rack ' + lookOf(nodes) + (isChosen ? ' chosen' : ''), 'data-rack': name},
    shape('title', {}, name + ': ' + up + ' of ' + counted(nodes.length, 'node') + ' live'),
    shape('circle', {cx: spot.x, cy: spot.y, r: size}));
  if (isFew) {
    const y = spot.y + (spot.y < 0 ? -1 : 1) * (size + 16);
    mark.append(
      shape('text', {x: spot.x, y: spot.y, 'text-anchor': 'middle'}, up + ' / ' + nodes.length),
      shape('text', {x: spot.x, y, 'text-anchor': 'middle', 'font-weight': 'bold'}, ending(name, shared, 15)));
  } else if (isNamed) {
    const isLeft = spot.x < -1;
    const turn = spot.angle * 180 / Math.PI + (isLeft ? 180 : 0);
    mark.append(shape('text', {
      transform: 'translate(' + spot.x + ' ' + spot.y + ') rotate(' + turn + ')',
      x: (isLeft ? -1 : 1) * (size + 6),
      'text-anchor': isLeft ? 'end' : 'start',
    }, ending(name, shared, 11)));
  }
  return mark;
}

/** Such as /dc1/row4, if every rack is in that. */
function sharedFolder(racks) {
  const names = [...racks.keys()].filter(name => name.startsWith('/'));
  let folder = names.length ? names[0] : '';
  while (folder && !names.every(name => name.startsWith(folder + '/'))) {
    folder = folder.slice(0, folder.lastIndexOf('/'));
  }
  return folder;
}

/** Racks' names differ at their ends. */
function ending(name, shared, most) {
  const letters = [...(name.startsWith(shared) ? name.slice(shared.length) : name)];
  return letters.length <= most ? letters.join('') : '\u2026' + letters.slice(1 - most).join('');
}
