<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
  "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job; these rules are about structure and likely mistakes. -->
<module name="Checker">
  <property name="charset" value="UTF-8"/>
  <module name="BeforeExecutionExclusionFileFilter">
    <property name="fileNamePattern" value="module-info\.java$"/>
  </module>
  <module name="FileLength"><property name="max" value="500"/></module>
  <module name="SuppressionSingleFilter">
    <property name="id" value="layers"/>
    <property name="files" value="[\\/]src[\\/]test[\\/](java|resources)[\\/]"/>
  </module>
  <module name="TreeWalker">
    <module name="ImportControl">
      <property name="id" value="layers"/>
      <property name="file" value="${import.control}"/>
      <message key="import.control.disallowed" value="config/import-control.xml does not let this package import {0}."/>
    </module>
    <module name="RegexpSinglelineJava">
      <property name="id" value="layers"/>
      <property name="format" value="^(?!import |package )[^&quot;]*\borg\.stiefel\b"/>
      <property name="ignoreComments" value="true"/>
      <property name="message" value="Import this class, so that config/import-control.xml applies to it."/>
    </module>
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="FinalClass"/>
    <module name="InnerAssignment"/>
    <module name="MethodLength"><property name="max" value="80"/></module>
    <module name="ModifierOrder"/>
    <module name="MultipleVariableDeclarations"/>
    <module name="OneTopLevelClass"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="StringLiteralEquality"/>
    <module name="TypeName"/>
    <module name="MethodName"/>
    <module name="MemberName"/>
    <module name="ConstantName"/>
    <module name="PackageName"/>
    <module name="MissingJavadocType"><property name="scope" value="public"/></module>
  </module>
</module>
