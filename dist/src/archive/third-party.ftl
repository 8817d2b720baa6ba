Stiefel is distributed with the libraries below. Their licence and notice files are in licenses/,
and the text of the Apache License 2.0 is in LICENSE. Logback's terms and source are at its addresses
below. The image also holds a Java runtime, whose terms are in legal/; in it, Guice, jHDF and the
AOP alliance's interfaces have been given module descriptors.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.name} (${library.groupId}:${library.artifactId}:${library.version})
<#if library.url??>
  ${library.url}
</#if>
<#list library.licenses as license>
  ${license.name}<#if license.url??>, ${license.url}</#if>
</#list>
</#list>
