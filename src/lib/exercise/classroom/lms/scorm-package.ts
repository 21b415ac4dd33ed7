import { strToU8, zipSync, type Zippable } from 'fflate';
import { forClass, type Assignment } from '../assignment';
import { loginsOf } from './logins';

/** The page that an LMS opens. It has no directory index, so the file is named in full. */
const LAUNCH_PAGE = 'exercise/lms/index.html';
/** Where that page finds its assignment, from the package's root. */
export const PACKAGED_ASSIGNMENT = 'assignment.json';
const ALREADY_PACKED = /\.(woff2|png|pf_\w+|pagefind)$/;

/** XML 1.0 cannot hold most control characters, even as references. */
function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function scormManifest({ id, title }: Assignment, paths: readonly string[]): string {
  const files = paths.map((path) => `      <file href="${escapeXml(encodeURI(path))}"/>`);
  const name = `<title>${escapeXml(title || 'Ringside assignment')}</title>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="ringside-${id}" version="1"
    xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2"
    xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="organization">
    <organization identifier="organization">
      ${name}
      <item identifier="item" identifierref="resource" isvisible="true">
        ${name}
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="resource" type="webcontent" adlcp:scormtype="sco" href="${LAUNCH_PAGE}">
${files.join('\n')}
    </resource>
  </resources>
</manifest>
`;
}

/** A SCORM 1.2 zip of the site's files, with the class's copy of the assignment. */
export function scormPackage(
  assignment: Assignment,
  site: ReadonlyMap<string, Uint8Array>,
): Uint8Array {
  const files = new Map(site).set(
    PACKAGED_ASSIGNMENT,
    strToU8(JSON.stringify({ ...forClass(assignment), logins: loginsOf(assignment) })),
  );
  const zip: Zippable = {
    'imsmanifest.xml': strToU8(scormManifest(assignment, [...files.keys()])),
  };
  for (const [path, bytes] of files)
    zip[path] = [bytes, { level: ALREADY_PACKED.test(path) ? 0 : 4 }];
  return zipSync(zip);
}
