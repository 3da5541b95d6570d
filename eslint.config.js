import js from "@eslint/js";
import globals from "globals";

const PARSES_MARKUP = ["innerHTML", "outerHTML", "insertAdjacentHTML", "bindTooltip", "bindPopup"];

export default [
  { ignores: ["target/"] },
  js.configs.recommended,
  {
    files: ["src/main/**/*.js"],
    languageOptions: { globals: { ...globals.browser, L: "readonly", uPlot: "readonly" } },
  },
  { files: ["src/test/**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.js"],
    rules: {
      eqeqeq: "error",
      "no-console": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...PARSES_MARKUP.map((property) => ({ property, message: "Text must stay text." })),
      ],
    },
  },
];
