import { SITE } from "./paths";
import { serve } from "./server";

// A browser keeps stored work for each port apart, so this one must not wander.
const port = process.argv[2] ?? "8313";

try {
  const { origin } = await serve({ "/": SITE }, Number(port));
  console.log(`The playground is at ${origin}/ until you press Ctrl-C.`);
} catch (error) {
  console.error(
    `playground: cannot serve on port ${port} (${(error as Error).message}); try ./dev playground serve PORT`,
  );
  process.exitCode = 1;
}
