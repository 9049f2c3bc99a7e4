<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.railsback.Railsback</id>
  <name>Railsback</name>
  <summary>Measure a piano, find its own stretch, and tune it</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      Railsback records a piano's keys, measures the partials and inharmonicity of each, and finds the stretch
      at which they agree best. It then guides the tuning with a strobe, and writes a report.
    </p>
    <p>It also compares instruments and visits, and has short lessons on why pianos are stretched.</p>
  </description>
  <launchable type="desktop-id">org.railsback.Railsback.desktop</launchable>
  <provides>
    <binary>railsback</binary>
    <mediatype>application/x-railsback-piano</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
