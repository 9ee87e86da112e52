import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build", ".venv"] },
  js.configs.recommended,
  {
    languageOptions: {
      globals: { ...globals.browser, ...globals.audioWorklet, ...globals.serviceworker },
    },
    rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" },
  },
];
