'use strict';

// Fetches status.json, and shows it.

const REFRESH_MILLIS = 3000;
const TIMEOUT_MILLIS = 30000;
const LINKS_LISTED = 6;

let latest = null;
let chosenRack = null;
/** Until the reader chooses, the ring shows rates whenever anything flows. */
let choseRates = null;

async function refresh() {
  try {
    if (!document.hidden || latest === null) {
      const response = await fetch('status.json', {signal: AbortSignal.timeout(TIMEOUT_MILLIS)});
      if (!response.ok) {
        throw new Error('it answered with ' + response.status);
      }
      latest = await response.json();
      show(latest);
    }
  } catch (failure) {
    document.body.classList.add('stale');
    fill('notices', element('p', 'notice bad',
      'The NameNode gives no figures, so those below are old (' + failure.message + '). Trying again.'));
  }
  setTimeout(refresh, REFRESH_MILLIS);
}

function show(status) {
  document.body.className = status.role === 'standby' ? 'standby' : '';
  fill('where', status.release + ' on ' + status.namenode);
  fill('role', status.role);
  byId('role').className = 'badge ' + (status.role === 'active' ? 'good' : 'warn');
  byId('role').hidden = byId('main').hidden = false;
  showNotices(status);
  showTiles(status);
  showRecovery(status.recovery);
  showTraffic(status);
  showRisks(status);
  showPolicies(status);
}

function showNotices(status) {
  const agentless = status.nodes.filter(node => conditionOf(node) === 'no working agent').length;
  const notices = [
    [status.role === 'standby', 'warn', 'This NameNode is a standby. Agents report to the active one, whose page has recovery, traffic and savings.'],
    [status.role === 'starting', 'warn', 'The NameNode has yet to hear of all blocks and agents, so these figures may be short.'],
    [status.paused, 'warn', 'DoubleR is paused: Hadoop repairs striped files, and nothing is encoded.'],
    [status.recovery.lost > 0, 'bad', 'Too many blocks are lost from ' + counted(status.recovery.lost, 'stripe') + '. Bring back dead nodes or their disks, and delete nothing.'],
    [agentless > 0, 'warn', 'DataNodes without a working agent: ' + number(agentless) + '. Run doctor to see why.'],
  ];
  fill('notices', ...notices.filter(([holds]) => holds).map(([, look, text]) => element('p', 'notice ' + look, text)));
}

function showTiles(status) {
  const count = name => status.counters[name] || 0;
  const tile = (title, figure, look, note) =>
    element('div', 'tile', element('span', 'faint', title), element('strong', look, figure), element('small', 'faint', note));
  const atRisk = status.recovery.left + status.recovery.lost;
  fill('tiles',
    tile('Saved across racks', bytes(status.saved_cross_rack_bytes), '',
      'Repairs sent ' + bytes(count('RepairCrossRackBytes')) + ', not ' + bytes(count('DirectCrossRackBytes'))),
    tile('Saved on disk', bytes(status.saved_disk_bytes), '', 'By RAID stripes, against replication'),
    tile('Blocks rebuilt', number(count('BlocksRebuilt') + count('RaidBlocksRebuilt')), '',
      bytes(count('BytesRebuilt')) + ', with ' + counted(count('Fallbacks'), 'fallback')),
    tile('Stripes at risk', number(atRisk), status.recovery.lost ? 'bad' : atRisk ? 'warn' : 'good',
      'Of ' + counted(status.striped.total, 'block group') + ' and ' + counted(status.raid.total, 'RAID stripe')));
}

function showRecovery(recovery) {
  const total = recovery.done + recovery.left;
  let words = 'None is under way';
  let rates = '';
  if (recovery.left > 0) {
    words = number(recovery.done) + ' of ' + counted(total, 'stripe') + ', ' +
      (recovery.seconds_left === null ? 'no end in sight yet' : 'about ' + time(recovery.seconds_left) + ' left');
    rates = [
      counted(recovery.stripes_per_second, 'stripe') + ' a second',
      bytes(recovery.rebuilt_bytes_per_second) + '/s rebuilt',
      bytes(recovery.cross_rack_bytes_per_second) + '/s across racks',
      time(recovery.elapsed_seconds) + ' so far',
    ].join(' \u00b7 ');
  } else if (recovery.silent_nodes > 0) {
    words = 'Waiting for Hadoop to hear from ' + counted(recovery.silent_nodes, 'silent DataNode') + ', or to give up';
  } else if (recovery.done > 0) {
    words += '. The last took ' + time(recovery.elapsed_seconds) + ' for ' + counted(recovery.done, 'stripe');
  }
  fill('recovery-words', words);
  fill('recovery-rates', rates);
  Object.assign(byId('recovery-bar'), {max: Math.max(1, total), value: recovery.done, hidden: !rates});
  byId('recovery-rates').hidden = !rates;
}

function showTraffic(status) {
  const racks = racksOf(status);
  chosenRack = racks.has(chosenRack) ? chosenRack : null;
  const showsRates = choseRates === null ? status.links.some(link => link.bytes_per_second > 0) : choseRates;
  const flows = status.links
    .filter(link => link.from !== link.to && [null, link.from, link.to].includes(chosenRack))
    .map(link => {
      const amount = showsRates ? link.bytes_per_second : link.bytes;
      return {...link, amount, words: bytes(amount) + (showsRates ? '/s' : '')};
    })
    .filter(flow => flow.amount > 0)
    .sort((a, b) => b.amount - a.amount);
  byId('show-now').setAttribute('aria-pressed', showsRates);
  byId('show-total').setAttribute('aria-pressed', !showsRates);
  showRing(racks, flows, chosenRack);
  showCards(racks, chosenRack);
  fill('ring-words',
    !flows.length ? 'No traffic of DoubleR\u2019s' + (showsRates ? ' just now. ' : ' yet. ') : '',
    flows.length > MAX_ARROWS ? 'The ' + MAX_ARROWS + ' busiest of ' + number(flows.length) + ' links. ' : '',
    chosenRack === null ? 'Choose a rack to see only its links.' : 'Only the links of ' + chosenRack + '.');
  fillTable('links', flows.slice(0, LINKS_LISTED), [
    ['From', 'wraps', flow => flow.from],
    ['To', 'wraps', flow => flow.to],
    ['Now', 'number', flow => bytes(flow.bytes_per_second) + '/s'],
    ['In all', 'number', flow => bytes(flow.bytes)],
  ]);
}

function showRisks(status) {
  const all = status.recovery.left + status.recovery.lost;
  const listed = status.at_risk.length;
  fill('risk-words',
    !listed ? 'None lacks a block' : listed < all ? 'The ' + listed + ' nearest to loss' : 'Nearest to loss first',
    listed && !status.shows_paths ? '. Only the superuser sees paths' : '');
  fillTable('risks', status.at_risk, [
    ['Can lose', '', risk => element('span', risk.spare <= 0 ? 'bad' : 'warn',
      risk.spare < 0 ? 'Lost' : risk.spare === 0 ? 'No more' : risk.spare + ' more')],
    ['Code', '', risk => risk.code],
    [status.shows_paths ? 'File' : 'Stripe', 'wraps', risk => risk.path || risk.name],
  ]);
}

function showPolicies(status) {
  const ofRaid = cell => policy => policy.layout === 'raid' ? cell(policy) : '';
  const state = policy => {
    if (policy.problem) {
      return element('span', policy.layout === 'raid' ? 'bad' : 'warn', policy.problem);
    }
    if (policy.layout === 'striped') {
      return status.grouping ? 'New groups are grouped' : 'Placed as Hadoop does';
    }
    return policy.configured ? 'In force' : 'No longer set';
  };
  const sums = [
    ['Stripes', 'number', ofRaid(policy => number(policy.stripes))],
    ['Data', 'number', ofRaid(policy => bytes(policy.data_bytes))],
    ['Disk saved', 'number', ofRaid(policy => bytes(policy.saved_bytes))],
  ];
  fillTable('policies', status.policies, [
    ['Policy', 'wraps', policy => policy.name],
    ['Layout', '', policy => policy.layout === 'raid' ? 'RAID ' + policy.code : 'Striped'],
    ['Path', 'wraps', ofRaid(policy => policy.path)],
    ...(status.role === 'standby' ? [] : sums),
    ['State', 'wraps', state],
  ]);
}

document.addEventListener('click', event => {
  const rack = event.target.closest('[data-rack]');
  if (rack) {
    chosenRack = rack.dataset.rack === chosenRack ? null : rack.dataset.rack;
  } else if (event.target.closest('.choice button')) {
    choseRates = event.target.id === 'show-now';
  } else {
    return;
  }
  showTraffic(latest);
});
refresh();
