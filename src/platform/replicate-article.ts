import { ARTICLE } from "../article/printed.js";
import { replicate, type Replication, type ReplicationOptions } from "../article/replicate.js";
import { loadOrLibrary } from "./load-or-library.js";

/**
 * Loads the article's three markets, and rebuilds Tables 1–7 and the scorecard.
 * @example (await replicateArticle()).scorecard.headline
 */
export async function replicateArticle(options: ReplicationOptions = {}): Promise<Replication> {
  return replicate(await Promise.all(ARTICLE.markets.map((name) => loadOrLibrary(name))), options);
}
