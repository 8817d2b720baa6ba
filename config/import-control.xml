<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
  "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- What each package of the main sources may import; all else fails the build.

     Within a module the packages are listed from the bottom up, and each names only itself and
     those before it, so there is no cycle. A local-only rule is not inherited, so a new package
     must be given its place here. A class pattern that ends in [A-Z].* means one package without
     its subpackages. -->
<import-control pkg="org.stiefel">
  <!-- Other people's libraries are limited by module-info.java. -->
  <allow class="(?!org.stiefel\.).*" regex="true"/>
  <!-- The exported API. -->
  <allow class="org.stiefel.[A-Z].*" regex="true"/>
  <allow pkg="org.stiefel.(data|matrix|solver|spi)" regex="true"/>
  <allow pkg="org.stiefel.(internal|kernel)" regex="true" local-only="true"/>

  <subpackage name="kernel" strategyOnMismatch="disallowed">
    <allow class="(?!org.stiefel\.).*" regex="true"/>
    <allow pkg="org.stiefel.kernel" local-only="true"/>
  </subpackage>

  <!-- The api module is one unit: its exported types refer to each other. -->
  <subpackage name="(data|matrix|solver|spi|internal)" regex="true">
    <allow pkg="org.stiefel.(internal|kernel)" regex="true"/>
  </subpackage>

  <subpackage name="rows">
    <allow pkg="org.stiefel.(internal|kernel|rows)" regex="true" local-only="true"/>
  </subpackage>

  <!-- The built-in atoms see no more than any plugin does. -->
  <subpackage name="atoms.trace">
    <allow pkg="org.stiefel.atoms.trace.internal"/>
  </subpackage>
  <subpackage name="atoms.frobenius">
    <allow pkg="org.stiefel.atoms.frobenius.internal"/>
  </subpackage>

  <subpackage name="engine">
    <allow pkg="org.stiefel.(internal|kernel)" regex="true"/>
    <!-- The exported package lies above all others. -->
    <allow pkg="org.stiefel.engine" local-only="true"/>

    <!-- The built-in solvers see no more than any plugin does. -->
    <subpackage name="solvers">
      <disallow pkg="org.stiefel.(internal|kernel)" regex="true"/>
    </subpackage>
    <subpackage name="linear">
      <allow pkg="org.stiefel.engine.linear" local-only="true"/>
    </subpackage>
    <subpackage name="spectrum">
      <allow pkg="org.stiefel.engine.(linear|spectrum)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="composers">
      <allow pkg="org.stiefel.engine.composers" local-only="true"/>
    </subpackage>
    <subpackage name="functions">
      <allow pkg="org.stiefel.engine.(functions)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="kinks">
      <allow pkg="org.stiefel.engine.(linear|kinks)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="tape">
      <allow pkg="org.stiefel.engine.(linear|composers|kinks|tape)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="input">
      <allow pkg="org.stiefel.engine.(linear|input)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="manifold">
      <allow pkg="org.stiefel.engine.(linear|manifold)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="formula">
      <allow pkg="org.stiefel.engine.(linear|composers|input|manifold|formula)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="analysis">
      <allow pkg="org.stiefel.engine.(linear|composers|input|manifold|formula|analysis)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="model">
      <allow pkg="org.stiefel.engine.(linear|composers|input|manifold|formula|model)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="notation">
      <allow pkg="org.stiefel.engine.(linear|composers|functions|kinks|tape|input|manifold|formula|model|notation)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="accuracy">
      <allow pkg="org.stiefel.engine.(composers|formula|model|accuracy)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="precondition">
      <allow pkg="org.stiefel.engine.(solvers|linear|input|manifold|analysis|model|precondition)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="ascent">
      <allow pkg="org.stiefel.engine.(linear|spectrum|composers|input|manifold|formula|analysis|model|precondition|ascent)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="refine">
      <allow pkg="org.stiefel.engine.(solvers|linear|formula|analysis|model|precondition|ascent|refine)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="nonsmooth">
      <allow pkg="org.stiefel.engine.(solvers|linear|kinks|manifold|model|accuracy|precondition|ascent|nonsmooth)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="certify">
      <allow pkg="org.stiefel.engine.(linear|manifold|formula|analysis|model|accuracy|precondition|certify)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="check">
      <allow pkg="org.stiefel.engine.(linear|composers|input|manifold|formula|analysis|model|notation|accuracy|ascent|check)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="run">
      <allow pkg="org.stiefel.engine.(solvers|linear|composers|kinks|nonsmooth|manifold|formula|analysis|model|notation|accuracy|precondition|ascent|refine|certify|run)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="registry">
      <allow pkg="org.stiefel.engine.(solvers|linear|composers|formula|run|registry)" regex="true" local-only="true"/>
    </subpackage>
  </subpackage>

  <subpackage name="applications">
    <allow pkg="org.stiefel.(internal|kernel|rows)" regex="true"/>
    <allow class="org.stiefel.atoms.(trace|frobenius).[A-Z].*" regex="true"/>
    <!-- The exported package lies above all but the providers. -->
    <allow pkg="org.stiefel.applications.(problem|statistics|estimate|validation)" regex="true" local-only="true"/>
    <allow class="org.stiefel.applications.[A-Z].*" regex="true" local-only="true"/>

    <subpackage name="problem">
      <allow pkg="org.stiefel.applications.problem" local-only="true"/>
    </subpackage>
    <subpackage name="statistics">
      <allow pkg="org.stiefel.applications.statistics" local-only="true"/>
    </subpackage>
    <subpackage name="estimate">
      <allow pkg="org.stiefel.applications.(problem|statistics|estimate)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="validation">
      <allow pkg="org.stiefel.applications.(statistics|estimate|validation)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="named">
      <allow pkg="org.stiefel.applications.(problem|estimate|named)" regex="true" local-only="true"/>
      <allow class="org.stiefel.applications.[A-Z].*" regex="true" local-only="true"/>
    </subpackage>
  </subpackage>

  <subpackage name="formats">
    <allow pkg="org.stiefel.(internal|kernel|rows)" regex="true"/>
    <!-- The exported package lies above all others. -->
    <allow pkg="org.stiefel.formats" local-only="true"/>

    <subpackage name="io">
      <allow pkg="org.stiefel.formats.io" local-only="true"/>
    </subpackage>
    <subpackage name="model">
      <allow pkg="org.stiefel.formats.(io|model)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="binary">
      <allow pkg="org.stiefel.formats.(io|binary)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="table">
      <allow pkg="org.stiefel.formats.(io|table)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="text">
      <allow pkg="org.stiefel.formats.(io|table|text)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="variables">
      <allow pkg="org.stiefel.formats.(io|table|variables)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="excel">
      <allow pkg="org.stiefel.formats.(io|table|text|excel)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="market">
      <allow pkg="org.stiefel.formats.(io|binary|text|market)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="numpy">
      <allow pkg="org.stiefel.formats.(io|binary|table|numpy)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="octave">
      <allow pkg="org.stiefel.formats.(io|binary|table|text|variables|octave)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="hdf5">
      <allow pkg="org.stiefel.formats.(io|binary|table|variables|hdf5)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="matlab">
      <allow pkg="org.stiefel.formats.(io|binary|variables|hdf5|matlab)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="detect">
      <allow pkg="org.stiefel.formats.(io|market|numpy|octave|hdf5|matlab|detect)" regex="true" local-only="true"/>
    </subpackage>
  </subpackage>

  <subpackage name="cli">
    <allow pkg="org.stiefel.(internal|kernel|formats.io)" regex="true"/>
    <allow class="org.stiefel.(applications|engine|formats).[A-Z].*" regex="true"/>
    <!-- The main classes lie above all others. -->
    <allow pkg="org.stiefel.cli" local-only="true"/>

    <subpackage name="process">
      <allow pkg="org.stiefel.cli.process" local-only="true"/>
    </subpackage>
    <subpackage name="output">
      <allow pkg="org.stiefel.cli.output" local-only="true"/>
    </subpackage>
    <subpackage name="report">
      <allow pkg="org.stiefel.cli.(output|report)" regex="true" local-only="true"/>
    </subpackage>
    <subpackage name="command">
      <allow pkg="org.stiefel.cli.(process|output|report|command)" regex="true" local-only="true"/>
    </subpackage>
  </subpackage>

  <!-- These two run on the class path, where nothing else keeps them to what they need. -->
  <subpackage name="spark">
    <allow pkg="org.stiefel.(internal|kernel|spark)" regex="true"/>
    <allow class="org.stiefel.(engine|formats).[A-Z].*" regex="true"/>
    <allow pkg="org.stiefel.(applications.statistics|applications.estimate|formats.model)" regex="true"/>
  </subpackage>
  <subpackage name="bench">
    <allow pkg="org.stiefel.(internal|kernel|applications.statistics|bench)" regex="true"/>
    <allow class="org.stiefel.(applications|atoms.trace|atoms.frobenius|engine).[A-Z].*" regex="true"/>
  </subpackage>
</import-control>
