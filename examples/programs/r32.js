// R32's vapour pressure from -40 to 60 °C, for `stdprops certify --command "node r32.js"`.
const readline = require("node:readline");

// Wagner's form, in K and Pa.
function vapourPressure(T) {
  const t = 1 - T / 351.255;
  const sum = -7.44573 * t + 1.67071 * t ** 1.5 - 1.86059 * t ** 2.5 - 2.9778 * t ** 5;
  return T >= 233.15 && T <= 333.15 ? 5.782e6 * Math.exp((sum * 351.255) / T) : NaN;
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const [output, first, x, second, , fluid] = line.split(" ");
  const isOffered = output === "P" && first === "T" && second === "Q" && fluid === "R32";
  console.log(isOffered ? String(vapourPressure(Number(x))) : "none");
});
