/** Whether a folder of this name is where scrapers put a wiki's uploaded files, any of which may be named like a dump. */
export function isUploadFolder(name: string): boolean {
  return name === 'images' || name === 'images_mismatch';
}
