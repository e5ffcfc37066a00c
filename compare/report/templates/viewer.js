// The deformed member on a 2D canvas, back to front, so that it needs no WebGL and no library.
(() => {
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("shapes").textContent);
  const canvas = byId("view"), pen = canvas.getContext("2d");
  const colours = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
  let yaw = -0.9, pitch = 0.4, zoom = 1;
  data.shapes.forEach((shape) => byId("shape").add(new Option(shape.name)));

  function colour(part, light) {
    const place = Math.min(part, 0.999) * (colours.length - 1), low = Math.floor(place);
    const mixed = colours[low].map((c, i) => light * (c + (place - low) * (colours[low + 1][i] - c)));
    return `rgb(${mixed.map(Math.round)})`;
  }

  function project([x, y, z]) {
    const across = x * Math.cos(yaw) - y * Math.sin(yaw), away = x * Math.sin(yaw) + y * Math.cos(yaw);
    const up = z * Math.cos(pitch) + away * Math.sin(pitch);
    return [across, up, away * Math.cos(pitch) - z * Math.sin(pitch)];
  }

  function draw() {
    const moved = data.shapes[byId("shape").selectedIndex].moved;
    const times = data.magnification * byId("magnify").value, gain = 1e-3 * times * data.largest / data.reach;
    const points = [], sizes = [], faces = [], scale = zoom * 0.68 * canvas.height;
    for (let i = 0; i < moved.length; i += 3) {
      points.push(project([0, 1, 2].map((k) => 1e-4 * data.points[i + k] + gain * moved[i + k])));
      sizes.push(1e-3 * Math.hypot(moved[i], moved[i + 1], moved[i + 2]));
    }
    for (let i = 0; i < data.quads.length; i += 4) {
      const corners = data.quads.slice(i, i + 4), mean = (of) => corners.reduce((s, n) => s + of(n), 0) / 4;
      faces.push({ corners: corners.map((n) => points[n]), depth: mean((n) => points[n][2]), size: mean((n) => sizes[n]) });
    }
    pen.clearRect(0, 0, canvas.width, canvas.height);
    for (const { corners, size } of faces.sort((a, b) => b.depth - a.depth)) {
      const [a, b] = [0, 1].map((n) => corners[n + 2].map((c, k) => c - corners[n][k]));
      const normal = [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
      const light = 0.7 + 0.3 * Math.abs(normal[2]) / (Math.hypot(...normal) || 1);
      pen.beginPath();
      corners.forEach(([u, v]) => pen.lineTo(canvas.width / 2 + scale * u, canvas.height / 2 - scale * v));
      pen.closePath();
      pen.fillStyle = colour(size, light);
      pen.strokeStyle = colour(size, 0.8 * light);
      pen.fill();
      pen.stroke();
    }
    pen.font = "22px sans-serif";
    pen.fillStyle = pen.strokeStyle = "#1c2127";
    ["x", "y", "z"].forEach((name, axis) => {
      const [u, v] = project([0, 1, 2].map((k) => Number(k === axis))), foot = canvas.height - 90;
      pen.beginPath();
      pen.moveTo(90, foot);
      pen.lineTo(90 + 55 * u, foot - 55 * v);
      pen.stroke();
      pen.fillText(name, 84 + 70 * u, foot + 6 - 70 * v);
    });
    byId("legend").textContent = `× ${times.toPrecision(2)}; purple is 0, yellow is ${data.largest.toPrecision(3)}`;
    canvas.dataset.faces = faces.length;
  }

  function turn(right, down) {
    yaw += right;
    pitch += down;
    draw();
  }

  let last = null;
  canvas.onpointerdown = (event) => { last = event; };
  window.addEventListener("pointerup", () => { last = null; });
  window.addEventListener("pointermove", (event) => {
    if (!last) return;
    turn((event.clientX - last.clientX) / 120, (event.clientY - last.clientY) / 120);
    last = event;
  });
  canvas.onkeydown = (event) => {
    const keys = { ArrowLeft: [-1, 0, 1], ArrowRight: [1, 0, 1], ArrowUp: [0, -1, 1], ArrowDown: [0, 1, 1], "+": [0, 0, 1.2], "-": [0, 0, 1 / 1.2] };
    if (!(event.key in keys)) return;
    event.preventDefault();
    zoom *= keys[event.key][2];
    turn(0.1 * keys[event.key][0], 0.1 * keys[event.key][1]);
  };
  byId("shape").onchange = byId("magnify").oninput = draw;
  draw();
})();
