(() => {
  const canvas = document.getElementById("model");
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
  if (!gl) {
    canvas.replaceWith("This browser has no WebGL. The pictures above show the same.");
    return;
  }
  const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const program = gl.createProgram();
  const shaders = [
    [gl.VERTEX_SHADER, `in vec3 place, colour; uniform mat3 turn; uniform vec4 frame; out vec3 tint, seen;
      void main() { tint = colour; seen = turn * place;
        gl_Position = vec4(seen.xy * frame.xy + frame.zw, -0.9 * seen.z, 1); }`],
    [gl.FRAGMENT_SHADER, `precision highp float; in vec3 tint, seen; out vec4 pixel;
      void main() { float facing = abs(normalize(cross(dFdx(seen), dFdy(seen))).z);
        pixel = vec4(tint * (0.6 + 0.4 * facing), 1); }`],
  ];
  for (const [kind, source] of shaders) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, "#version 300 es\n" + source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  for (const [name, text, kind] of [["place", model.places, gl.SHORT], ["colour", model.colours, gl.UNSIGNED_BYTE]]) {
    const slot = gl.getAttribLocation(program, name);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, bytes(text), gl.STATIC_DRAW);
    gl.enableVertexAttribArray(slot);
    gl.vertexAttribPointer(slot, 3, kind, true, 0, 0);
  }
  const triangles = bytes(model.triangles);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, triangles, gl.STATIC_DRAW);
  gl.enable(gl.DEPTH_TEST);
  gl.clearColor(1, 1, 1, 1);

  let around = 1.1, above = 0.3, zoom = 1, right = 0, up = 0;
  function draw() {
    const [c, s, cu, su] = [Math.cos(around), Math.sin(around), Math.cos(above), Math.sin(above)];
    gl.uniformMatrix3fv(gl.getUniformLocation(program, "turn"), true, [-s, c, 0, -c * su, -s * su, cu, c * cu, s * cu, su]);
    gl.uniform4f(gl.getUniformLocation(program, "frame"), zoom * canvas.height / canvas.width, zoom, zoom * right, zoom * up);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.drawElements(gl.TRIANGLES, triangles.length / 4, gl.UNSIGNED_INT, 0);
  }
  canvas.addEventListener("pointermove", (event) => {
    if (!event.buttons) return;
    if (event.shiftKey) {
      right += 2 * event.movementX / canvas.clientWidth / zoom;
      up -= 2 * event.movementY / canvas.clientHeight / zoom;
    } else {
      around -= event.movementX / 120;
      above += event.movementY / 120;
    }
    draw();
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom *= Math.exp(-event.deltaY / 600);
    draw();
  });
  draw();
})();
