// Where the page is: "#/area/Reactor?tag=TIC-301" is a view, its subject, and the open faceplate.

export function here() {
  const [path, query] = location.hash.slice(2).split("?");
  const [view, subject = ""] = path.split("/");
  const decoded = new URLSearchParams(`subject=${subject}`).get("subject"); // unlike decodeURIComponent, it never throws
  return { view: view || "overview", subject: decoded, tag: new URLSearchParams(query).get("tag") ?? "" };
}

export function address({ view, subject = "", tag = "" }) {
  return `#/${view}${subject && `/${encodeURIComponent(subject)}`}${tag && `?tag=${encodeURIComponent(tag)}`}`;
}

export const openFaceplate = (tag) => (location.hash = address({ ...here(), tag }));
