import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";

const folded = (name: string): string => name.normalize().toLowerCase();

/**
 * The file that another one names. If there is none of that very name, the name may come from Windows or macOS: with
 * backslashes, in another letter case, or with its accents stored in the other way.
 */
export function findFile(name: string, namedIn: string): string {
  const resolved = (path: string): string => (isAbsolute(path) ? path : join(dirname(namedIn), path));
  return existsSync(resolved(name))
    ? resolved(name)
    : (findLike(resolved(name.replaceAll("\\", "/"))) ?? resolved(name));
}

function findLike(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : findLike(dirname(path));
  try {
    const [only, other] =
      folder === undefined ? [] : readdirSync(folder).filter((entry) => folded(entry) === folded(basename(path)));
    return only === undefined || other !== undefined ? undefined : join(folder as string, only);
  } catch {
    return undefined;
  }
}
